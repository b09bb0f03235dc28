#include "study/compare/pick.h"

#include "base/array.h"
#include "base/number.h"

struct picking {
    const struct study *study;
    const struct bins *bins;
    size_t per_bin;
    struct pick *pick;
};

static int by_key(const void *a, const void *b)
{
    const struct picked_star *first = a, *second = b;
    return (first->key > second->key) - (first->key < second->key);
}

static int by_id(const void *a, const void *b)
{
    const struct picked_star *first = a, *second = b;
    return (first->id > second->id) - (first->id < second->id);
}

static void keep_smallest_keys(struct picked_bin *bin, size_t count)
{
    if (bin->count <= count)
        return;
    qsort(bin->stars, bin->count, sizeof *bin->stars, by_key);
    bin->count = count;
}

static bool has_an_axis(const struct axis_list *axes, const struct star *star)
{
    for (size_t i = 0; axes && i < axes->count; i++)
        if (axis_applies(axes->items[i], star))
            return true;
    return !axes || !axes->count;
}

static bool offer(void *context, const struct source_row *row, const struct star *star,
                  struct error *error)
{
    (void)row;
    const struct picking *picking = context;
    if (!star)
        return true;
    bool positive = star->value[INPUT_PARALLAX] > 0;
    int index = positive ? bins_find(picking->bins, star_fraction(star)) : BIN_NONE;
    if (index == BIN_NONE) {
        picking->pick->outside += positive;
        picking->pick->not_positive += !positive;
        return true;
    }
    if (!has_an_axis(picking->pick->axes, star)) {
        picking->pick->unmeasured++;
        return true;
    }
    struct picked_bin *bin = &picking->pick->bin[index];
    bin->available++;
    if (!picking->per_bin)
        return true;

    /* Cutting back now and then bounds the memory. */
    if (bin->count / 2 > picking->per_bin)
        keep_smallest_keys(bin, picking->per_bin);
    struct picked_star *stars =
        array_reserve(bin->stars, &bin->capacity, bin->count + 1, sizeof *stars);
    if (!stars)
        return memory_failure(error);
    uint64_t words[4];
    struct random_key key = {.seed = picking->study->seed, .source_id = star->id};
    random_block(&key, RANDOM_PICK, 0, words);
    bin->stars = stars;
    stars[bin->count++] = (struct picked_star){words[0], star->id};
    return true;
}

bool pick_stars(const struct study *study, const struct bins *bins, int64_t per_bin,
                struct pick *pick, struct error *error)
{
    struct picking picking = {study, bins, (size_t)per_bin, pick};
    if (!study_scan(study, offer, &picking, &pick->census, error))
        return false;
    pick->not_positive += pick->census.defects[DEFECT_PARALLAX_NOT_POSITIVE];
    for (struct picked_bin *bin = pick->bin; bin < pick->bin + bins->count; bin++) {
        keep_smallest_keys(bin, picking.per_bin);
        if (bin->count)
            qsort(bin->stars, bin->count, sizeof *bin->stars, by_id);
    }
    return true;
}

bool pick_check_any(const struct study *study, const struct bins *bins, const struct pick *pick,
                    struct error *error)
{
    for (int i = 0; i < bins->count; i++)
        if (pick->bin[i].available)
            return true;
    if (pick->unmeasured)
        return failure(error,
                       "these axes need a proper motion or a radial velocity that every star in "
                       "the bins lacks; choose other --axes, or another sample than '%s'",
                       study->sample.name);
    int64_t selected = census_total(&pick->census);
    if (!selected && study->where)
        return failure(error, "no source of '%s' meets where %s", study->sample.name, study->where);
    return failure(
        error,
        "no star of '%s' has a parallax fraction from %g to %g (%s outside the bins, "
        "%s with a zero or negative parallax, %s unusable); change --bins, or the sample",
        study->sample.name, bins->edge[0], bins->edge[bins->count],
        number_grouped(pick->outside).text, number_grouped(pick->not_positive).text,
        number_grouped(pick_unusable(pick)).text);
}

int64_t pick_unusable(const struct pick *pick)
{
    const int64_t *defects = pick->census.defects;
    return census_total(&pick->census) - defects[DEFECT_NONE] -
           defects[DEFECT_PARALLAX_NOT_POSITIVE];
}

void pick_describe_unusable(const struct pick *pick, struct text *notes)
{
    struct census others = pick->census;
    others.defects[DEFECT_PARALLAX_NOT_POSITIVE] = 0;
    census_describe_defects(&others, notes);
    note_left_out(notes, pick->unmeasured,
                  "no radial velocity or no proper motion, which these axes need");
}

void describe_unbinned(const struct bins *bins, int64_t outside, int64_t not_positive,
                       struct text *notes)
{
    if (!outside && !not_positive)
        return;
    /* A single bin may have been chosen from several, which hold the other stars. */
    text_append(notes, bins->count > 1 ? "In no bin: " : "Not in this bin: ");
    if (outside)
        text_printf(notes, "%s with a parallax fraction outside %g to %g%s",
                    number_counted(outside, "star").text, bins->edge[0], bins->edge[bins->count],
                    not_positive ? ", and " : "");
    if (not_positive)
        text_printf(notes, "%s with a zero or negative parallax",
                    number_counted(not_positive, "star").text);
    text_append(notes, ".\n");
}

void pick_free(struct pick *pick)
{
    for (int i = 0; i < BINS_MOST; i++)
        free(pick->bin[i].stars);
}
