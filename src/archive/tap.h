/* Runs ADQL on a TAP 1.0 or 1.1 service, as asynchronous UWS jobs. */
#pragma once

#include "base/progress.h"
#include "base/text.h"

#include <stdint.h>

#define TAP_DEFAULT_URL "https://gea.esac.esa.int/tap-server/tap"

enum tap_outcome {
    TAP_DONE,
    TAP_TOO_MANY_ROWS, /* this and the next may be mended by asking for less */
    TAP_TOO_SLOW,
    TAP_FAILED, /* or cancelled */
};

struct tap;

/* Checks the address and contacts nobody. `pause_seconds` is the wait before a first retry; the
 * other waits are in proportion. */
struct tap *tap_open(const char *url, double pause_seconds, struct error *error);

/* The host, for messages: the address may hold a password. */
const char *tap_name(const struct tap *tap);

/* On TAP_DONE `*result` is a whole VOTable, perhaps gzipped, which holds until the next query. Any
 * other outcome fills `error`. Whatever happens, the service is asked to delete the job.
 * `progress` is told only what the job is doing, never how far it is. */
enum tap_outcome tap_query(struct tap *tap, const char *adql, int64_t most_rows,
                           const struct text **result, const struct progress *progress,
                           struct error *error);

/* Accepts NULL. */
void tap_close(struct tap *tap);
