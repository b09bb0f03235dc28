#include "dynamics/vector/pull_table.h"

#include <pthread.h>

static struct pull_table tables[POTENTIAL_COUNT];

/* The cubic passes through the places 0, 1/4, 3/4 and 1, so neighbouring cells meet. */
static void fit_cell(const struct potential *potential, int cell, double cubic[4])
{
    const int cells_per_octave = 1 << CELL_BITS;
    const double places[4] = {0, 0.25, 0.75, 1};
    double pull[4];
    for (int i = 0; i < 4; i++) {
        double radius2 = ldexp(1 + (cell % cells_per_octave + places[i]) / cells_per_octave,
                               FIRST_OCTAVE + cell / cells_per_octave);
        pull[i] = potential_sphere_pull(potential, sqrt(radius2));
    }
    double a = pull[1] - pull[0], b = pull[2] - pull[0], c = pull[3] - pull[0];
    cubic[0] = pull[0];
    cubic[1] = (24 * a - 8 * b + 3 * c) / 3;
    cubic[2] = (-56 * a + 40 * b - 16 * c) / 3;
    cubic[3] = (32 * a - 32 * b + 16 * c) / 3;
}

static void build_tables(void)
{
    for (int kind = 0; kind < POTENTIAL_COUNT; kind++) {
        for (int cell = 0; cell < CELL_COUNT; cell++) {
            fit_cell(potential_at(kind), cell, tables[kind].doubles[cell]);
            for (int i = 0; i < 4; i++)
                tables[kind].floats[cell][i] = (float)tables[kind].doubles[cell][i];
        }
    }
}

const struct pull_table *pull_table_of(const struct potential *potential)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, build_tables);
    return &tables[potential->kind];
}
