/* The library's version, and the names of axes, columns and flags. */
#include "public/input.h"

_Static_assert((int)FLAG_COUNT <= FIRST_DEFECT_BIT && FIRST_DEFECT_BIT + DEFECT_COUNT - 1 <= 64,
               "flags and defects share 64 bits");

static const char *answer(const char *name, const char *detail, const char **out)
{
    if (out)
        *out = detail;
    return name;
}

const char *gaiaprop_version(void)
{
    return GAIAPROP_VERSION;
}

const char *gaiaprop_axis_name(const gaiaprop_options *options, size_t index, const char **unit)
{
    struct axis_list axes = choices_of(options).axes;
    if (index >= axes.count)
        return answer(NULL, NULL, unit);
    return answer(axes.items[index]->name, axis_standard_unit(axes.items[index]), unit);
}

const char *gaiaprop_column_name(size_t index, const char **unit)
{
    if (index < FIELD_COUNT)
        return answer(source_fields[index].name, source_fields[index].unit, unit);
    return index == FIELD_COUNT ? answer(SOLUTION_ID_COLUMN, "", unit) : answer(NULL, NULL, unit);
}

const char *gaiaprop_flag_name(int bit, const char **meaning)
{
    if (bit >= 0 && bit < FLAG_COUNT)
        return answer(flag_meanings[bit].word, flag_meanings[bit].meaning, meaning);
    if (bit < FIRST_DEFECT_BIT || bit >= FIRST_DEFECT_BIT + DEFECT_COUNT - 1)
        return answer(NULL, NULL, meaning);
    int defect = bit - FIRST_DEFECT_BIT + 1;
    return answer(defect_words[defect], defect_names[defect], meaning);
}
