#include "astro/flags.h"

#include <string.h>

const struct flag_meaning flag_meanings[FLAG_COUNT] = {
    {"simulated", "simulated, and so free of bias: no correction applies"},
    {"no_rv", "no radial velocity, or no error on it: values that need it are empty"},
    {"no_pm", "no proper motion, or no error on it: values that need it are empty"},
    {"no_correlations", "some or all correlations missing: taken as zero where possible"},
    {"no_position_errors", "position errors missing: taken as zero"},
    {"other_release", "not from EDR3 or DR3, which the corrections fit: uncorrected"},
    {"no_zeropoint", "not covered by the zeropoint correction: parallax unchanged"},
    {"no_plane", "not covered by the plane correction"},
    {"no_spin", "no G magnitude for the spin correction: proper motion unchanged"},
    {"high_ruwe", "RUWE above 1.4: the astrometry fits a single star badly"},
    {"duplicated", "a duplicated source: its astrometry may be disturbed"},
    {"vt_from_mc4", "proper motion within 5 errors of zero: vt is from mc4"},
    {"dominated", "one draw, near zero parallax, dominates a Monte Carlo variance"},
    {"out_of_range", "the parallax fraction is too large for a method: no result"},
    {"large_fraction", "parallax fraction of 0.2 or more: no mean or error is reliable"},
    {"assumed_error", "an error was not measured, but assumed with --assume"},
    {"external_rv", "the radial velocity is not Gaia's"},
    {"unreliable", "the catalogue marks the astrometry as unreliable"},
    {"no_inflation", "not covered by the inflation correction: parallax error unchanged"},
    {"no_rv_bias", "not covered by the rv-bias correction: radial velocity unchanged"},
    {"no_rv_errors", "not covered by the rv-errors correction: its error unchanged"},
    {"ignores_prior", "the method expands about 1/parallax, and ignores the prior"},
    {"mostly_prior", "the distance comes more from the prior than from the parallax"},
    {"not_covered", "a method has no formula for an axis: left empty"},
    {"unresolved_orbit", "an orbit could not be integrated accurately"},
    {"unbound", "some or all orbits are unbound: apo and zmax depend on orbit-time"},
    {"not_reached", "some or all encounters lie beyond orbit-time: its end is used"},
    {"assumed_rv", "no radial velocity: taken as 0 +/- 30 km/s for the perspective"},
    {"assumed_epoch", "no ref_epoch: taken as that of the release"},
    {"partial_orbit", "some or all orbits outlast orbit-time: peri or apo may be missed"},
};

struct flags_text flags_spell(unsigned flags)
{
    struct flags_text spelled;
    char *end = spelled.text;
    *end = '\0';
    for (int i = 0; i < FLAG_COUNT; i++) {
        if (!(flags & (1U << i)))
            continue;
        if (end != spelled.text)
            *end++ = ' ';
        end = stpcpy(end, flag_meanings[i].word);
    }
    return spelled;
}
