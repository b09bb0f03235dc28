#include "estimate/mapper.h"

#include "propagate/state.h"

#include <string.h>

void mapper_start(struct mapper *mapper, const struct star *star, const struct recipe *recipe,
                  bool precise)
{
    mapper->recipe = recipe;
    mapper->star = star;
    mapper->precise = precise;
    mapper->scratch_used = 0;
    double local[OUTPUT_COUNT];
    state_nominal(star, local);
    for (int basis = 0; basis < BASIS_COUNT; basis++) {
        struct placing *placing = &mapper->in[basis];
        placing->rotation = frame_from_triad(&recipe->bases[basis], star);
        memcpy(placing->nominal, local, sizeof local);
        state_rotate(&placing->rotation, local, placing->nominal);
        for (int i = 0; i < STATE_COUNT; i++)
            placing->nominal[i] += recipe->bases[basis].origin[i];
    }
}

WIDE static void place_column(const struct placing *placing, const struct state_block *offsets,
                              int column, double *restrict values)
{
    double nominal = placing->nominal[column];
    int count = offsets->count;
    if (column >= STATE_COUNT) {
        for (int n = 0; n < count; n++)
            values[n] = nominal + offsets->of[column][n];
        return;
    }
    const double *row = placing->rotation.row[column % 3];
    const double(*from)[BLOCK_STATES] = offsets->of + (column - column % 3);
    for (int n = 0; n < count; n++)
        values[n] = nominal + (row[0] * from[0][n] + row[1] * from[1][n] + row[2] * from[2][n]);
}

/* Fills the axis at `first`, and every later one of its family. */
static unsigned map_family(struct mapper *mapper, size_t first, const struct state_block *states,
                           double (*values)[BLOCK_STATES])
{
    const struct recipe *recipe = mapper->recipe;
    const struct axis_family *family = recipe->axes.items[first]->family;
    if (!(mapper->scratch_used & 1U << first))
        memset(mapper->scratch[first], 0, FAMILY_SCRATCH_BYTES);
    mapper->scratch_used |= 1U << first;
    struct family_call call = {states,          mapper->in[family->basis].nominal,
                               &recipe->galaxy, recipe->sampler.kernel,
                               mapper->precise, mapper->scratch[first]};
    _Alignas(64) double columns[FAMILY_COLUMNS_MOST][BLOCK_STATES];
    unsigned flags = family->map(&call, columns);
    for (size_t i = first; i < recipe->axes.count; i++)
        if (recipe->axes.items[i]->family == family)
            memcpy(values[i], columns[recipe->axes.items[i]->column],
                   (size_t)states->count * sizeof(double));
    return flags;
}

static bool family_is_done(const struct mapper *mapper, size_t place)
{
    const struct axis *const *axes = mapper->recipe->axes.items;
    for (size_t i = 0; i < place; i++)
        if (axes[i]->family == axes[place]->family && axis_applies(axes[i], mapper->star))
            return true;
    return false;
}

unsigned mapper_apply(void *context, const struct state_block *offsets,
                      double (*values)[BLOCK_STATES])
{
    struct mapper *mapper = context;
    const struct axis_list *axes = &mapper->recipe->axes;
    struct state_block states;
    const struct placing *placed = NULL; /* what `states` holds */
    unsigned flags = 0;
    for (size_t i = 0; i < axes->count; i++) {
        const struct axis *axis = axes->items[i];
        const struct placing *placing = &mapper->in[axis->family->basis];
        if (!axis_applies(axis, mapper->star)) {
            for (int n = 0; n < offsets->count; n++)
                values[i][n] = NAN;
        } else if (axis_is_cartesian(axis)) {
            place_column(placing, offsets, axis->column, values[i]);
        } else if (!family_is_done(mapper, i)) {
            for (int column = 0; placed != placing && column < OUTPUT_COUNT; column++)
                place_column(placing, offsets, column, states.of[column]);
            states.count = offsets->count;
            placed = placing;
            flags |= map_family(mapper, i, &states, values);
        }
    }
    return flags;
}
