#include "astro/placeholders.h"

#include "base/unrolled.h"

#include <float.h>
#include <math.h>
#include <string.h>

#define FASTEST_MAS_YR 100000 /* ten times Barnard's Star */

/* Whether the number has only nines: at least two before the point, and at most four after it. */
static bool is_all_nines(double number)
{
    number = fabs(number);
    if (!(number >= SMALLEST_PLACEHOLDER))
        return false;
    double power = 100;
    while (power < number)
        power *= 10;
    if (number == power)
        return false;
    /* Single precision may have rounded it. */
    double gap = 1;
    for (int decimals = 0; decimals <= 4; decimals++, gap /= 10)
        if (fabs(power - gap - number) <= number * FLT_EPSILON / 2)
            return true;
    return false;
}

bool is_placeholder(const struct field *field, double number)
{
    return is_all_nines(number) && (fabs(number) > 100 || strcmp(field->unit, "mag") == 0);
}

bool is_false_motion(enum input input, double value, double sigma)
{
    double fastest = input == INPUT_RV ? FASTEST_KMS : FASTEST_MAS_YR;
    return (value == 0 && sigma == 0) || sigma < 0 || fabs(value) > fastest || sigma > fastest ||
           (is_all_nines(value) && (sigma == 0 || is_all_nines(sigma)));
}

/* A fast test that nearly every source fails: whether any field is from 99 to 100, or over 998. */
WIDE static bool may_hold_nines(const struct source *source)
{
    _Static_assert(sizeof *source == offsetof(struct source, value) + sizeof(double[FIELD_COUNT]),
                   "the fields are the doubles that end a source");
    double numbers[FIELD_COUNT];
    memcpy(numbers, (const char *)source + offsetof(struct source, value), sizeof numbers);
    int64_t found = 0;
    for (int i = 0; i < FIELD_COUNT; i++) {
        double size = fabs(numbers[i]);
        found |= ((size >= SMALLEST_PLACEHOLDER) & (size <= 100)) | (size > 998);
    }
    return found;
}

static void drop_nines(struct source *source)
{
    for (const struct field *field = source_fields; field < source_fields + FIELD_COUNT; field++) {
        if (!is_placeholder(field, source_get(source, field)))
            continue;
        double *number = source_field(source, field);
        *number = NAN;
        for (int i = INPUT_PMRA; i <= INPUT_RV; i++)
            if (number == &source->value[i] || number == &source->error[i])
                source->value[i] = source->error[i] = NAN;
    }
}

void source_drop_placeholders(struct source *source)
{
    if (may_hold_nines(source))
        drop_nines(source);
    if (fabs(source->value[INPUT_RA]) > LARGEST_RA_DEG)
        source->value[INPUT_RA] = NAN;
    for (int i = INPUT_PMRA; i <= INPUT_RV; i++)
        if (is_false_motion(i, source->value[i], source->error[i]))
            source->value[i] = source->error[i] = NAN;
}
