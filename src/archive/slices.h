/* Walks the range [0, end) in slices as wide as an archive's limits allow. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

/* What ESA's archive is reported to give anonymous callers, for one job. */
enum { JOB_MOST_ROWS = 50000, JOB_MOST_SECONDS = 60 };

/* Set the first three; the rest start at 0. */
struct slices {
    int64_t end, width, most_width;
    int64_t from;
    int timeouts; /* since the last success */
    int caution;  /* slices to go before they widen again */
};

/* The present slice is [from, this). */
int64_t slices_to(const struct slices *slices);

/* Moves on after a slice that brought `rows` in `seconds`. */
void slices_advance(struct slices *slices, int64_t rows, double seconds);

/* Narrows the present slice, which was too much. False once that is no use. */
bool slices_narrow(struct slices *slices, bool timed_out);
