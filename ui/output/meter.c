#include "ui/output/meter.h"

#include "base/number.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#define MARK_SECONDS 3.0

void meter_update(struct meter *meter, const char *task, double done, double total, double now_s)
{
    if (!task)
        return;
    struct meter_mark mark = {now_s, done};
    if (strncmp(task, meter->task, sizeof meter->task - 1) != 0 || done < meter->done) {
        snprintf(meter->task, sizeof meter->task, "%s", task);
        meter->older = meter->newer = mark;
    } else if (now_s - meter->newer.seconds > MARK_SECONDS) {
        meter->older = meter->newer;
        meter->newer = mark;
    }
    meter->done = done;
    meter->total = total;
    meter->now_s = now_s;
}

double meter_share(const struct meter *meter)
{
    return meter->total > 0 ? fmin(meter->done / meter->total, 1) : NAN;
}

void meter_describe(const struct meter *meter, struct text *out)
{
    text_append(out, meter->task);
    if (isnan(meter_share(meter))) {
        if (meter->done > 0)
            text_printf(out, " %s", number_grouped((int64_t)meter->done).text);
        return;
    }
    text_printf(out, " %.0f%%", floor(100 * meter_share(meter)));
    double seconds = meter->now_s - meter->older.seconds, done = meter->done - meter->older.done;
    if (seconds > 0.2 && done > 0) {
        double left_s = ceil((meter->total - meter->done) * seconds / done);
        if (left_s < 100)
            text_printf(out, ", %.0f s left", fmax(left_s, 1));
        else
            text_printf(out, ", %s left", number_duration(left_s).text);
    }
}
