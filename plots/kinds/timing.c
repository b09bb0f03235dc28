/* Each method's CPU time per star: the paper's Fig. 2. */
#include "base/number.h"
#include "plots/kinds/parts.h"

#include <string.h>

static struct label duration_label(double seconds)
{
    struct number_text words = number_duration(seconds);
    const char *micro = strstr(words.text, " us");
    return micro ? label_of("%.*s µs", (int)(micro - words.text), words.text)
                 : label_of("%s", words.text);
}

void figure_timing(struct figure *figure, const struct timing *timing)
{
    double least = INFINITY, most = 0, count = (double)timing->methods.count;
    for (size_t m = 0; m < timing->methods.count; m++) {
        least = fmin(least, timing->time[m].seconds.p16);
        most = fmax(most, timing->time[m].seconds.p84);
    }
    if (most == 0)
        least = most = 1e-6;
    /* On the right there is room for the slowest method's time in words. */
    double spread = fmax(most / least, 10);
    struct panel panel = {
        .x = {{"CPU time per star"},
              {"s"},
              least / pow(spread, 0.08),
              most * pow(spread, 0.33),
              .is_log = true},
        .y = {.low = count - 0.5, .high = -0.5, .is_fixed = true, .is_bare = true},
        .aspect = 0.1 + 0.075 * count,
    };
    figure->kind = "timing";
    figure_add_panel(figure, &panel);
    for (size_t m = 0; m < timing->methods.count; m++) {
        const struct summary *seconds = &timing->time[m].seconds;
        struct pen pen = method_pen_among(&timing->methods, m);
        double row = (double)m;
        figure_add_note(figure, NOTE_ROW_NAME, 0, row,
                        method_legend(timing->methods.items[m]).text);
        if (isnan(seconds->median)) {
            figure_add_note(figure, NOTE_RIGHT, -INFINITY, row, "no result for these stars");
            continue;
        }
        figure_add_series(figure, MARK_DETAIL, (struct pen){.rgb = pen.rgb}, "");
        figure_add_segment(figure, seconds->p16, row, seconds->p84, row);
        pen.size_pt = 5;
        figure_add_series(figure, MARK_MARKERS, pen, "");
        figure_add_point(figure, seconds->median, row);
        figure_add_note(figure, NOTE_RIGHT, seconds->p84, row,
                        duration_label(seconds->median).text);
    }
    text_append(&figure->details, "Points: the median over the rounds. Bars: 16% to 84% of them.");
    figure_finish(figure);
}
