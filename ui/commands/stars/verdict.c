#include "ui/commands/stars/verdict.h"

#include "ui/output/prose.h"

/* As `recommend` has them by default. */
#define MEAN_LIMIT 0.005
#define ERROR_LIMIT 0.01

static void list_flagged(const struct findings *findings, unsigned flag, struct text *names)
{
    for (size_t m = 0; m < findings->methods.count; m++)
        if (findings->moments[m].flags & flag)
            text_append_item(names, ", ", method_name(findings->methods.items[m]).text);
}

static void display_flags(const struct findings *findings, struct text *out)
{
    const unsigned warnings =
        FLAG_HIGH_RUWE | FLAG_DUPLICATED | FLAG_DOMINATED | FLAG_LARGE_FRACTION;
    for (int i = 0; i < FLAG_COUNT; i++) {
        unsigned flag = 1U << i;
        struct text names = {0};
        list_flagged(findings, flag, &names);
        bool of_star = findings->star->flags & flag;
        if (names.length)
            prose_paragraph(out, "%s: %s%s%s%s.", flag & warnings ? "Warning" : "Note",
                            flag_meanings[i].meaning, of_star ? "" : " (",
                            of_star ? "" : text_string(&names), of_star ? "" : ")");
        text_free(&names);
    }
}

/* The worse of position and velocity, for the means and for the errors. */
struct miss {
    double mean, error;
};

static struct miss miss_of(struct deviations off)
{
    return (struct miss){fmax(off.of[QUANTITY_DR], off.of[QUANTITY_DV]),
                         fmax(off.of[QUANTITY_DSIGMA_R], off.of[QUANTITY_DSIGMA_V])};
}

static struct miss noise_of(const struct findings *findings, size_t method)
{
    double samples = (double)findings->methods.items[method].samples;
    return samples > 0 ? miss_of(deviations_of_noise(&findings->moments[method], samples))
                       : (struct miss){0, 0};
}

static bool is_within(struct miss miss, double share_of_limits)
{
    return !(miss.mean > share_of_limits * MEAN_LIMIT ||
             miss.error > share_of_limits * ERROR_LIMIT);
}

static void judge_methods(const struct findings *findings, struct text *out)
{
    struct text good = {0}, bad = {0};
    for (size_t m = 0; m < findings->methods.count; m++) {
        struct miss miss = miss_of(findings->deviations[m]), noise = noise_of(findings, m);
        struct method_name name = method_name(findings->methods.items[m]);
        if (m == findings->reference || isnan(miss.mean + miss.error))
            continue;
        if (!is_within(noise, 1)) /* whatever this seed's luck */
            text_printf(
                &bad,
                "  %s is too noisy: typically %.2f%% in means, and %.1f%% or more in errors.\n",
                name.text, 100 * noise.mean, 100 * noise.error);
        else if (is_within(miss, 1))
            text_append_item(&good, ", ", name.text);
        else if (miss.mean <= MEAN_LIMIT)
            text_printf(&bad, "  %s has good means, but errors %.1f%% off%s.\n", name.text,
                        100 * miss.error, noise.error > 0 ? " with this seed" : "");
        else
            text_printf(&bad, "  %s has means %.1f%% off, and errors %.1f%% off.\n", name.text,
                        100 * miss.mean, 100 * miss.error);
    }
    prose_paragraph(out, "Verdict: with means within %g%% and errors within %g%% of %s's, %s%s.",
                    100 * MEAN_LIMIT, 100 * ERROR_LIMIT,
                    method_name(findings->methods.items[findings->reference]).text,
                    good.length ? "these are good enough for this star: "
                                : "none of the other methods is good enough for this star",
                    text_string(&good));
    text_append(out, text_string(&bad));
    text_free(&good);
    text_free(&bad);
}

void verdict_display(const struct findings *findings, struct text *out)
{
    unsigned reference_flags = findings->moments[findings->reference].flags;
    text_append(out, "\n");
    display_flags(findings, out);
    if (reference_flags & FLAG_OUT_OF_RANGE)
        text_append(out, "Verdict: none, since the reference has no result for this star.\n");
    else if (!is_within(noise_of(findings, findings->reference), 0.5))
        text_append(out,
                    "Verdict: none, since the reference is too noisy; give it more samples.\n");
    else
        judge_methods(findings, out);
    if (reference_flags & FLAG_LARGE_FRACTION)
        prose_paragraph(out, "From a parallax fraction of 0.2 on, rare draws near zero parallax "
                             "decide any sampled variance. Quote the median and the 16%% and 84%% "
                             "points, not a mean and an error.");
    else if (reference_flags & FLAG_DOMINATED)
        prose_paragraph(out, "The reference's own errors are unsteady here, so this verdict on "
                             "errors is too. --reference closed gives a steady one.");
}
