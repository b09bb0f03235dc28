#include "study/star/verdict.h"

#include "base/number.h"
#include "study/compare/judge.h"
#include "study/star/advice.h"

#include <stdio.h>

static bool is_measured(const struct inspection *inspection, size_t judged)
{
    return axis_applies(inspection->judged.items[judged], inspection->star);
}

/* The worst deviations of means and of errors. NaN if the method lacks a result. */
static struct accuracy miss_of(const struct inspection *inspection, size_t method)
{
    if (!inspection->judged.count) {
        struct deviations deviations = inspection_deviations(inspection, method, true);
        return accuracy_of(&deviations);
    }
    struct accuracy worst = {NAN, NAN};
    for (size_t i = 0; i < inspection->judged.count; i++) {
        if (!is_measured(inspection, i))
            continue;
        if (isnan(inspection->estimates[method].mean[inspection->places[i]]))
            return (struct accuracy){NAN, NAN};
        struct accuracy own = inspection_accuracy(inspection, method, i);
        worst = (struct accuracy){fmax(worst.mean, own.mean), fmax(worst.error, own.error)};
    }
    return worst;
}

static struct accuracy noise_of(const struct inspection *inspection, size_t method)
{
    double draws = (double)inspection->methods.items[method].samples;
    if (draws == 0)
        return (struct accuracy){0, 0};
    if (inspection->judged.count)
        return noise_on_axis(draws);
    struct moments moments = estimate_as_moments(&inspection->estimates[method], OUTPUT_COUNT);
    struct deviations noise = deviations_of_noise_from_sun(&moments, draws, &inspection->frame);
    return accuracy_of(&noise);
}

/* An analytic method can carry the flag too, for a vt that it took from draws. */
static bool is_dominated(const struct inspection *inspection, size_t method)
{
    return inspection->methods.items[method].samples &&
           (inspection->estimates[method].flags & FLAG_DOMINATED);
}

static enum obstacle find_obstacle(const struct inspection *inspection, struct accuracy limits)
{
    size_t reference = inspection->reference, measured = 0;
    for (size_t i = 0; i < inspection->judged.count; i++)
        measured += is_measured(inspection, i);
    if (inspection->star->flags & FLAG_LARGE_FRACTION)
        return OBSTACLE_POOR_PARALLAX;
    if (inspection->judged.count && !measured)
        return OBSTACLE_NO_AXES;
    if (inspection->methods.count == 1)
        return OBSTACLE_ALONE;
    if (inspection->estimates[reference].flags & FLAG_IGNORES_PRIOR)
        return OBSTACLE_IGNORES_PRIOR;
    if (isnan(miss_of(inspection, reference).mean))
        return OBSTACLE_NO_RESULT;
    if (is_dominated(inspection, reference))
        return OBSTACLE_DOMINATED;
    return reference_is_too_noisy(noise_of(inspection, reference), limits) ? OBSTACLE_NOISY
                                                                           : OBSTACLE_NONE;
}

static struct graded grade_method(const struct inspection *inspection, size_t method,
                                  struct accuracy limits)
{
    struct accuracy miss = miss_of(inspection, method), noise = noise_of(inspection, method);
    if (isnan(miss.mean + miss.error))
        return (struct graded){GRADE_NO_RESULT, miss};
    if (!accuracy_meets(noise, limits) && !is_dominated(inspection, method))
        return (struct graded){GRADE_NOISY, noise};
    enum grade grade = is_dominated(inspection, method) ? GRADE_DOMINATED
                       : accuracy_meets(miss, limits)   ? GRADE_GOOD
                       : miss.mean <= limits.mean       ? GRADE_GOOD_MEANS
                                                        : GRADE_OFF;
    return (struct graded){grade, miss};
}

struct verdict verdict_make(const struct inspection *inspection)
{
    struct verdict verdict = {.limits = default_limits(inspection->judged.count > 0)};
    verdict.obstacle = find_obstacle(inspection, verdict.limits);
    for (size_t m = 0; !verdict.obstacle && m < inspection->methods.count; m++)
        if (m != inspection->reference)
            verdict.of[m] = grade_method(inspection, m, verdict.limits);
    return verdict;
}

/* The closed form where it covers the axes: it has no noise, and no draw can dominate it. */
static const char *better_reference(const struct inspection *inspection, enum obstacle obstacle)
{
    if (!axis_list_needs(&inspection->judged).mapped)
        return "Use --reference closed, which is exact.";
    if (obstacle == OBSTACLE_DOMINATED)
        return remedy_for_poor_parallax(inspection->star);
    return "Use --reference mc4, or a larger one.";
}

static void describe_obstacle(const struct inspection *inspection, enum obstacle obstacle,
                              struct text *out)
{
    static const char *const reasons[] = {
        [OBSTACLE_POOR_PARALLAX] = "1/parallax has no usable mean or error from a parallax "
                                   "fraction of 0.2 on. More draws only make that worse",
        [OBSTACLE_NO_AXES] = "this star lacks the measurements for these axes",
        [OBSTACLE_ALONE] = "there is no method to compare with the reference. Add some with "
                           "--methods",
        [OBSTACLE_IGNORES_PRIOR] = "the reference ignores the prior",
        [OBSTACLE_NO_RESULT] = "the reference has no result for this star on every axis",
        [OBSTACLE_DOMINATED] = "one draw near zero parallax dominates the reference's errors. More "
                               "draws only make that more likely",
        [OBSTACLE_NOISY] = "the reference is too noisy",
    };
    text_printf(out, "none, since %s.", reasons[obstacle]);
    if (obstacle == OBSTACLE_POOR_PARALLAX)
        text_printf(out, " %s", remedy_for_poor_parallax(inspection->star));
    else if (obstacle >= OBSTACLE_IGNORES_PRIOR)
        text_printf(out, " %s", better_reference(inspection, obstacle));
}

static void list_graded(const struct inspection *inspection, const struct verdict *verdict,
                        enum grade grade, struct text *names)
{
    for (size_t m = 0; m < inspection->methods.count; m++)
        if (verdict->of[m].grade == grade)
            text_append_item(names, ", ", method_name(inspection->methods.items[m]).text);
}

/* A deviation in percent, with a further decimal where it would otherwise look like its limit. */
static struct number_text percent_beyond(double deviation, double limit)
{
    struct number_text shown;
    snprintf(shown.text, sizeof shown.text, deviation < 1e4 ? "%.*f%%" : "%.*e%%",
             fabs(deviation - limit) < 5e-4 ? 3 : 1, 100 * deviation);
    return shown;
}

/* Means are judged in percent for the Cartesian state, and in errors for chosen axes. */
static struct number_text mean_beyond(const struct inspection *inspection, double deviation,
                                      double limit)
{
    struct number_text shown = percent_beyond(deviation, limit);
    if (inspection->judged.count)
        snprintf(shown.text, sizeof shown.text, "%.3g sigma", deviation);
    return shown;
}

void verdict_describe(const struct inspection *inspection, const struct verdict *verdict,
                      struct text *out)
{
    if (verdict->obstacle) {
        describe_obstacle(inspection, verdict->obstacle, out);
        return;
    }
    struct method reference = inspection->methods.items[inspection->reference];
    struct text good = {0};
    list_graded(inspection, verdict, GRADE_GOOD, &good);
    if (inspection->judged.count) {
        text_append(out, "for ");
        axis_list_spell(&inspection->judged, out);
        text_printf(out, ", with means within %g sigma", verdict->limits.mean);
    } else {
        text_printf(out, "with means within %g%%", 100 * verdict->limits.mean);
    }
    text_printf(out, " and errors within %g%% of %s's, %s%s.", 100 * verdict->limits.error,
                method_name(reference).text,
                good.length ? "these are good enough for this star: "
                            : "none of the other methods is good enough for this star",
                text_string(&good));
    if (reference.analytic && !method_is_exact(reference))
        text_printf(out, " But %s is itself an approximation. %s", method_name(reference).text,
                    better_reference(inspection, OBSTACLE_NONE));
    text_free(&good);
}

static void describe_miss(const struct inspection *inspection, const struct verdict *verdict,
                          size_t method, struct text *out)
{
    const struct graded *graded = &verdict->of[method];
    struct number_text mean = mean_beyond(inspection, graded->miss.mean, verdict->limits.mean);
    struct number_text error = percent_beyond(graded->miss.error, verdict->limits.error);
    text_append(out, method_name(inspection->methods.items[method]).text);
    if (inspection->estimates[method].flags & FLAG_IGNORES_PRIOR)
        text_append(out, " ignores the prior, and");
    if (graded->grade == GRADE_NO_RESULT)
        text_append(out, inspection->estimates[method].flags & FLAG_NOT_COVERED
                             ? " has no formula for some of these axes"
                             : " has no result for this star");
    else if (graded->grade == GRADE_DOMINATED)
        text_append(out, " is unreliable: one draw near zero parallax dominates its errors");
    else if (graded->grade == GRADE_NOISY)
        text_printf(out, " is too noisy: typically %s in means, and %s or more in errors",
                    mean.text, error.text);
    else if (graded->grade == GRADE_GOOD_MEANS)
        text_printf(out, " has good means, but errors %s off", error.text);
    else
        text_printf(out, " has means %s off, and errors %s off", mean.text, error.text);
    bool is_luck = graded->grade == GRADE_GOOD_MEANS || graded->grade == GRADE_OFF;
    text_append(out, is_luck && inspection->methods.items[method].samples ? " with this seed.\n"
                                                                          : ".\n");
}

void verdict_describe_methods(const struct inspection *inspection, const struct verdict *verdict,
                              struct text *out)
{
    for (size_t m = 0; m < inspection->methods.count; m++)
        if (verdict->of[m].grade > GRADE_GOOD)
            describe_miss(inspection, verdict, m, out);
    struct text good = {0};
    list_graded(inspection, verdict, GRADE_GOOD, &good);
    if (good.length)
        text_printf(out, "Good enough: %s.\n", good.bytes);
    text_free(&good);
}
