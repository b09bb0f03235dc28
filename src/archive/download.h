/* Gathers sources from an archive, in as many queries as its limits require. */
#pragma once

#include "archive/quota.h"
#include "archive/tap.h"

/* A download is held in memory until it is complete. */
enum { DOWNLOAD_MOST_STARS = 1000000 };

enum download_kind { DOWNLOAD_PER_BIN, DOWNLOAD_IDS, DOWNLOAD_CONE, DOWNLOAD_ADQL };

/* Only the members that `kind` needs are read. */
struct download_request {
    enum download_kind kind;
    struct archive_table table;
    struct quota quota;
    const int64_t *ids;
    size_t id_count;
    struct cone cone;
    const char *adql;
};

/* Appends the query for the first slice of sources. Later queries differ only in their slice. */
void download_first_query(const struct download_request *request, struct text *out);

/* Fills the empty `table` with a file for source_reader_open_memory(), and appends to `notes` what
 * was missing or could not be checked. Fails if no star was found. */
bool download_run(struct tap *tap, const struct download_request *request, struct text *table,
                  struct text *notes, const struct progress *progress, struct error *error);
