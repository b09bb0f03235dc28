#include "base/number.h"
#include "plots/figures.h"

void figure_timing(struct figure *figure, const struct timing *timing, const char *caption)
{
    figure_begin(figure, "timing", 7.5, 5);
    figure_caption(figure, caption, figure->width_in);
    figure_methods(figure, &timing->methods);

    struct number_text spelled[METHODS_MOST];
    const char *labels[METHODS_MOST];
    double least = INFINITY, most = 0;
    figure_block_begin(figure, "times");
    for (size_t m = 0; m < timing->methods.count; m++) {
        const struct summary *seconds = &timing->time[m].seconds;
        FIGURE_ROW(figure, (double)m + 1, seconds->median, seconds->p16, seconds->p84);
        spelled[m] = number_duration(seconds->median);
        labels[m] = spelled[m].text;
        least = fmin(least, seconds->p16);
        most = fmax(most, seconds->p84);
    }
    figure_block_end(figure);
    figure_texts(figure, "DURATION", labels, timing->methods.count);
    figure_number(figure, "LOW", pow(10, floor(log10(least / 1.5))));
    figure_number(figure, "HIGH", pow(10, ceil(log10(most * 2.5))));
}
