#include "study/star/advice.h"

#include "astro/units.h"
#include "base/rounding.h"
#include "estimate/estimate.h"
#include "study/census.h"

/* Noise takes a parallax this many errors below zero for at most one star in 740. */
#define FAULTY_SIGMAS 3

const char *remedy_for_poor_parallax(const struct star *star)
{
    return parallax_gives_quantiles(star)
               ? "Quote the median and the 16% and 84% points, or add --prior galaxy."
               : "Even its quantiles mean little here: add --prior galaxy.";
}

void advise_on_poor_parallax(const struct star *star, struct text *out)
{
    double parallax = star->value[INPUT_PARALLAX], sigma = star->error[INPUT_PARALLAX];
    text_printf(out, "The parallax%s is %.4g +- %.3g mas",
                star->applied & (CORRECT_ZEROPOINT | CORRECT_PLANE | CORRECT_INFLATION)
                    ? ", after correction,"
                    : "",
                parallax, sigma);
    text_append(out, parallax > 0 ? ", which is too uncertain for a mean distance and an error."
                                  : ", and 1/parallax would mirror the star through the Sun.");
    if (parallax_gives_quantiles(star)) {
        double at[QUANTILE_COUNT];
        estimate_distance_quantiles(star, (double[])QUANTILE_LEVELS, QUANTILE_COUNT, at);
        text_printf(out, " The median of 1/parallax and its 68%% interval are %s pc.",
                    rounded_spell(round_to_quantiles(at[0], at[1], at[2])).text);
    }
    if (parallax <= -FAULTY_SIGMAS * sigma) {
        text_append(out, " That is too far below zero for noise, so the astrometry is probably "
                         "faulty.");
    } else if (parallax <= 2 * sigma) {
        /* A negative parallax counts as 0, or an unlucky one would give too strong a limit. */
        double limit_pc = PARSEC_MAS / (fmax(parallax, 0) + 2 * sigma);
        text_printf(out,
                    " At two sigma there is no upper limit on the distance, and the lower limit "
                    "is %s pc.",
                    round_to_sigma(limit_pc, limit_pc).value);
    }
}

static void append_flag(const struct star *star, const struct method_list *methods,
                        const struct estimate *estimates, int bit, struct text *out)
{
    struct text names = {0};
    size_t count = 0;
    for (size_t m = 0; m < methods->count; m++) {
        if (estimates[m].flags & 1U << bit) {
            text_append_item(&names, ", ", method_name(methods->items[m]).text);
            count++;
        }
    }
    text_append(out, flag_meanings[bit].meaning);
    if (count < methods->count && !(star->flags & 1U << bit))
        text_printf(out, " (%s)", text_string(&names));
    text_free(&names);
}

void advise_on_flags(const struct star *star, const struct method_list *methods,
                     const struct estimate *estimates, unsigned known, struct text *out)
{
    const unsigned warnings = FLAG_HIGH_RUWE | FLAG_DUPLICATED | FLAG_UNRELIABLE | FLAG_DOMINATED |
                              FLAG_LARGE_FRACTION | FLAG_MOSTLY_PRIOR | FLAG_UNRESOLVED_ORBIT;
    unsigned flags = star->flags;
    for (size_t m = 0; m < methods->count; m++)
        flags |= estimates[m].flags;
    flags &= ~known;

    struct text notes = {0};
    for (int bit = 0; bit < FLAG_COUNT; bit++) {
        if (!(flags & 1U << bit))
            continue;
        bool warns = warnings & 1U << bit;
        struct text *line = warns ? out : &notes;
        text_append(line, warns ? "Warning: " : notes.length ? "; " : "Note: ");
        append_flag(star, methods, estimates, bit, line);
        text_append(line, warns ? ".\n" : "");
    }
    if (notes.length)
        text_printf(out, "%s.\n", notes.bytes);
    text_free(&notes);
}

void advise_on_corrections(const struct star *star, unsigned asked, struct text *out)
{
    const struct bias *bias = &star->bias;
    struct text sizes = {0};
    if (star->applied & CORRECT_ZEROPOINT)
        text_printf(&sizes, "; zeropoint %+.5f mas", bias->zeropoint_mas);
    if (star->applied & CORRECT_PLANE)
        text_printf(&sizes, "; plane %+.5f mas", bias->plane_mas);
    if ((star->applied & CORRECT_PLANE) && !isnan(bias->zeropoint_mas))
        text_printf(&sizes, ", in place of zeropoint %+.5f mas", bias->zeropoint_mas);
    if (star->applied & CORRECT_SPIN)
        text_printf(&sizes, "; spin %+.5f and %+.5f mas/yr", bias->pmra_mas_yr + 0.0,
                    bias->pmdec_mas_yr + 0.0);
    if (star->applied & CORRECT_RV_BIAS)
        text_printf(&sizes, "; rv-bias %+.3f km/s", bias->rv_kms + 0.0);
    text_printf(out, "Biases subtracted: %s.",
                sizes.length                   ? sizes.bytes + 2
                : star->flags & FLAG_SIMULATED ? "none, since simulated stars have none"
                                               : "none");

    text_truncate(&sizes, 0);
    if (star->applied & CORRECT_INFLATION)
        text_printf(&sizes, "; inflation %.3f", bias->parallax_error_factor);
    if (star->applied & CORRECT_RV_ERRORS)
        text_printf(&sizes, "; rv-errors %.3f", bias->rv_error_factor);
    if (sizes.length)
        text_printf(out, " Errors multiplied: %s.", sizes.bytes + 2);
    text_free(&sizes);

    unsigned missed = asked & ~star->applied;
    if (star->applied & CORRECT_PLANE)
        missed &= ~(unsigned)CORRECT_ZEROPOINT;
    if (missed && !(star->flags & FLAG_SIMULATED))
        text_printf(out, " Not applied to this star: %s.", corrections_spell(missed));
    describe_came_corrected(star, " Already corrected in the input: ", out);
    text_append(out, star->came_corrected ? "." : "");
}
