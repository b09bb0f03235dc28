#include "study/dynamics/moved.h"

#include "base/number.h"
#include "dynamics/epoch.h"

#include <string.h>

/* It also keeps out Julian dates, and modified ones since 1995. */
#define YEAR_MOST 50000

bool moved_parse_year(const char *text, double *year, struct error *error)
{
    const char *number = text + (*text == 'J' || *text == 'j');
    if (!number_parse(number, strlen(number), year))
        return usage_failure(error, "'%s' is not a Julian year; write it as in 2000 or J2025.5",
                             text);
    if (!(fabs(*year) <= YEAR_MOST))
        return usage_failure(error,
                             "'%s' is not a year from -%d to %d. Give a Julian year, not a Julian "
                             "date; for longer times, use derive --axes orbit,encounter",
                             text, YEAR_MOST, YEAR_MOST);
    return true;
}

static void mark_corrections(unsigned applied, struct source *source)
{
    if (applied & (CORRECT_ZEROPOINT | CORRECT_PLANE | CORRECT_INFLATION))
        source->parallax_is_corrected = 1;
    if (applied & CORRECT_SPIN)
        source->pm_is_corrected = 1;
    if (applied & (CORRECT_RV_BIAS | CORRECT_RV_ERRORS))
        source->rv_is_corrected = 1;
}

static const char *find_obstacle(const struct subject *subject)
{
    if (!subject_has_astrometry(subject))
        return defect_words[subject->defect];
    if (subject->star.flags & FLAG_NO_PROPER_MOTION)
        return flag_meanings[__builtin_ctz(FLAG_NO_PROPER_MOTION)].word;
    return isnan(source_epoch(&subject->source)) ? "no_epoch" : NULL;
}

/* A star that was moved before starts again from its release's epoch, where its radial velocity
 * is independent. False if it was not, or if its errors cannot have come about in that way. */
static bool find_original(const struct subject *subject, struct star *original, double *epoch)
{
    struct source source = subject->source;
    source.ref_epoch = NAN;
    double years = source_epoch(&subject->source) - source_epoch(&source);
    if (!(fabs(years) > 0) ||
        (subject->star.flags & (FLAG_NO_CORRELATIONS | FLAG_NO_POSITION_ERRORS)))
        return false;
    epoch_undo(&subject->star, years, &source);
    enum defect defect = star_prepare(&source, 0, original);
    unsigned lost = FLAG_NO_RADIAL_VELOCITY | FLAG_NO_PROPER_MOTION | FLAG_NO_POSITION_ERRORS |
                    FLAG_NO_CORRELATIONS;
    if ((defect && defect != DEFECT_PARALLAX_NOT_POSITIVE) ||
        (original->flags & ~subject->star.flags & lost))
        return false;
    *epoch = source_epoch(&source);
    return true;
}

struct moved moved_make(const struct subject *subject, double year)
{
    struct moved moved = {subject->source, 0, find_obstacle(subject)};
    moved.source.ref_epoch = year;
    if (moved.obstacle) {
        moved.flags = subject->source.release == RELEASE_SIMULATED ? FLAG_SIMULATED : 0;
        for (int i = 0; i < INPUT_COUNT; i++)
            moved.source.value[i] = moved.source.error[i] = NAN;
        for (int i = 0; i < CORRELATION_COUNT; i++)
            moved.source.correlation[i] = NAN;
        return moved;
    }
    const struct star *star = &subject->star;
    struct star original;
    double epoch = source_epoch(&subject->source);
    const struct star *start = find_original(subject, &original, &epoch) ? &original : star;
    epoch_move(start, year - epoch, &moved.source);
    mark_corrections(star->applied, &moved.source);
    moved.flags = star->flags &
                  ~(unsigned)(FLAG_LARGE_FRACTION | FLAG_MOSTLY_PRIOR | FLAG_NO_RADIAL_VELOCITY);
    if (star->flags & FLAG_NO_RADIAL_VELOCITY)
        moved.flags |= FLAG_ASSUMED_RV;
    if (isnan(subject->source.ref_epoch))
        moved.flags |= FLAG_ASSUMED_EPOCH;
    return moved;
}
