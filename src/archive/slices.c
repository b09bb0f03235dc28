#include "archive/slices.h"

enum { MOST_TIMEOUTS = 4, CAUTIOUS_SLICES = 3 };

int64_t slices_to(const struct slices *slices)
{
    return slices->width < slices->end - slices->from ? slices->from + slices->width : slices->end;
}

void slices_advance(struct slices *slices, int64_t rows, double seconds)
{
    slices->from = slices_to(slices);
    slices->timeouts = 0;
    if (slices->caution > 0)
        slices->caution--;
    else if (3 * rows < JOB_MOST_ROWS && 3 * seconds < JOB_MOST_SECONDS)
        slices->width =
            2 * slices->width < slices->most_width ? 2 * slices->width : slices->most_width;
}

bool slices_narrow(struct slices *slices, bool timed_out)
{
    int64_t width = slices_to(slices) - slices->from;
    slices->timeouts += timed_out;
    slices->width = (width + 3) / 4;
    slices->caution = CAUTIOUS_SLICES;
    return width > 1 && slices->timeouts <= MOST_TIMEOUTS;
}
