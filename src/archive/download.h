/* Gathers sources from an archive, in as many jobs as its limits call for. */
#pragma once

#include "archive/quota.h"
#include "archive/tap.h"

/* They are held in memory until all have come. */
enum { DOWNLOAD_MOST_STARS = 1000000 };

enum download_kind { DOWNLOAD_PER_BIN, DOWNLOAD_IDS, DOWNLOAD_CONE, DOWNLOAD_ADQL };

/* Only the members that `kind` needs are looked at. */
struct download_request {
    enum download_kind kind;
    struct archive_table table;
    struct quota quota;
    const int64_t *ids;
    size_t id_count;
    struct cone cone;
    const char *adql;
};

/* Appends the first query that download_run() sends. Later ones differ in their slice. */
void download_first_query(const struct download_request *request, struct text *out);

/* Fills the empty `table` with a file for source_reader_open_memory(), and appends to `notes` what
 * could not be had. Fails if no star was found. */
bool download_run(struct tap *tap, const struct download_request *request, struct text *table,
                  struct text *notes, const struct progress *progress, struct error *error);
