/* Accuracy against CPU time in one bin: which method is the cheapest that is good enough. */
#include "plots/kinds/parts.h"
#include "study/compare/run_judge.h"

static double part_of(struct accuracy accuracy, bool of_errors)
{
    return of_errors ? accuracy.error : accuracy.mean;
}

/* Minus infinity, which is drawn at the bottom, where the method does not deviate at all. */
static double height_of(const struct run *run, int bin, size_t method, bool of_errors)
{
    double deviation = part_of(run_accuracy(run, bin, method, STATISTIC_MEAN), of_errors);
    return deviation >= 0 && isnan(deviation_percent(deviation)) ? -INFINITY : 100 * deviation;
}

static void add_guides(struct figure *figure, const struct run *run, int bin, bool of_errors)
{
    struct accuracy limits = run_limits(run);
    double noise = deviation_percent(part_of(run_noise(run, bin), of_errors));
    figure_add_series(figure, MARK_AREA, PEN_SHADE,
                      label_of("Noise of %s", method_legend(run->reference).text).text);
    figure_add_segment(figure, -INFINITY, noise, INFINITY, noise);
    add_level(
        figure, PEN_GUIDE,
        label_of("Limit: means %g%%, errors %g%%", 100 * limits.mean, 100 * limits.error).text,
        100 * part_of(limits, of_errors));
}

static void explain(struct figure *figure, const struct run *run, int bin,
                    const struct advice *advice)
{
    if (advice->kind == ADVICE_FOUND)
        text_printf(
            &figure->caption, "\nCheapest within both limits: %s (%.0f%% of the stars pass)",
            method_words(run->methods.items[advice->method]).text, floor(100 * advice->share));
    else
        text_append(&figure->caption, "\nNo method is within both limits");
    for (size_t m = 0; m < run->methods.count; m++) {
        struct label name = method_words(run->methods.items[m]);
        if (isinf(height_of(run, bin, m, false)) || isinf(height_of(run, bin, m, true)))
            text_printf(&figure->caption, "; %s is drawn at the bottom where it deviates by 0",
                        name.text);
        else if (isnan(height_of(run, bin, m, false)) && !run_is_reference(run, m))
            text_printf(&figure->caption, "; %s lacks a result for some stars", name.text);
    }
    text_printf(&figure->details,
                "Points: the bin's mean deviation from the reference, for the %s.",
                run->axes.count ? "worst axis" : "worse of position and velocity, from the Sun");
    if (run->bin[bin].dominated)
        text_append(&figure->details,
                    " Errors use the median, as one draw dominates the reference.");
}

void figure_tradeoff(struct figure *figure, const struct run *run, int bin,
                     const struct timing *timing)
{
    struct advice advice = run_advise(run, timing, bin, (struct demands){0});
    figure->kind = "tradeoff";
    figure->is_simulated = releases_include_simulated(run->releases);
    figure->columns = 2;
    figure->shares_x = true;
    for (int of_errors = 0; of_errors < 2; of_errors++) {
        struct panel panel = {
            .title = label_of(of_errors ? "Errors" : "Means"),
            .x = {{"CPU time per star"}, {"µs"}, .group = 1, .is_log = true},
            .y = {{"Deviation"}, label_of(run->axes.count ? "%% of σ" : "%%"), .is_log = true},
        };
        figure_add_panel(figure, &panel);
        add_guides(figure, run, bin, of_errors);
        for (size_t m = 0; m < run->methods.count; m++) {
            struct pen pen = method_pen_among(&run->methods, m);
            pen.size_pt = 5;
            pen.width_pt = 1;
            figure_add_series(figure, MARK_MARKERS, pen,
                              method_legend_under(run->methods.items[m], *run->prior).text);
            figure_add_point(figure, 1e6 * timing->time[m].seconds.median,
                             height_of(run, bin, m, of_errors));
        }
        note_if_empty(figure);
    }
    explain(figure, run, bin, &advice);
    figure_finish(figure);
}
