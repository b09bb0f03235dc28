/* Walks the range [0, end) in slices as wide as an archive's limits allow. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

/* The reported limits per job for anonymous users of ESA's archive. */
enum { JOB_MOST_ROWS = 50000, JOB_MOST_SECONDS = 60 };

/* Set the first three; the rest start at 0. */
struct slices {
    int64_t end, width, most_width;
    int64_t from;
    int timeouts; /* since the last success */
    int caution;  /* slices left before the width may grow again */
};

/* The end of the current slice, exclusive. */
int64_t slices_to(const struct slices *slices);

/* Moves to the next slice. `seconds` is the time that the query ran, without any wait in a queue.
 */
void slices_advance(struct slices *slices, int64_t rows, double seconds);

/* Narrows the current slice after it exceeded a limit. Returns false when it is time to give up. */
bool slices_narrow(struct slices *slices, bool timed_out);
