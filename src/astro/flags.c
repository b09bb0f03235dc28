#include "astro/flags.h"

#include <string.h>

const struct flag_meaning flag_meanings[FLAG_COUNT] = {
    {"simulated", "simulated, and so free of bias: no correction applies"},
    {"no_rv", "no radial velocity, or no error on it: velocities are empty"},
    {"no_pm", "no proper motion, or no error on it: velocities are empty"},
    {"no_correlations", "some or all correlations missing: taken as zero"},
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
