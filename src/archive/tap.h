/* Runs ADQL on a TAP 1.0 or 1.1 service, synchronously or as UWS jobs. */
#pragma once

#include "base/progress.h"
#include "base/text.h"

#include <stdint.h>

#define TAP_DEFAULT_ARCHIVE "esa"

enum tap_outcome {
    TAP_DONE,
    TAP_TOO_MANY_ROWS, /* after this or the next, a smaller query may succeed */
    TAP_TOO_SLOW,
    TAP_FAILED, /* or cancelled */
};

struct tap_query {
    const char *adql;
    int64_t most_rows;
    bool is_small; /* try it synchronously first, which avoids the job queue */
};

struct tap_result {
    const struct text *votable; /* complete, perhaps gzipped; valid until the next query */
    double seconds;             /* that the query ran, without queueing and retries */
};

/* Receives a warning that cannot wait for the end of the download. */
struct tap_listener {
    void (*warn)(void *context, const char *message);
    void *context;
};

struct tap;

/* `archive` is a URL, or "esa", "ari" or "aip". Makes no connection. `pause_seconds` is the wait
 * before a first retry; the other waits are in proportion. `listener` may be {0}. */
struct tap *tap_open(const char *archive, double pause_seconds, struct tap_listener listener,
                     struct error *error);

/* The host, for messages: the address may hold a password. */
const char *tap_name(const struct tap *tap);

/* What to advise when the service is at fault: "try later, or ...", with the other archives. */
const char *tap_remedy(const struct tap *tap);

/* TAP_DONE fills `result`, and any other outcome fills `error`. The service is always asked to
 * delete the job. `progress` receives the job's activity, but no measure of how far it is. */
enum tap_outcome tap_run(struct tap *tap, const struct tap_query *query, struct tap_result *result,
                         const struct progress *progress, struct error *error);

/* Accepts NULL. */
void tap_close(struct tap *tap);
