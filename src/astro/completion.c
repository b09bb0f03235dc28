#include "astro/completion.h"

#include <math.h>
#include <string.h>

enum { HALVINGS = 30, SWEEPS = 8 };

/* The covariance of two inputs that the other three account for, with `ridge` added to the
 * diagonal. */
static double explained(double matrix[INPUT_COUNT][INPUT_COUNT], int first, int second,
                        double ridge)
{
    double rest[INPUT_COUNT][INPUT_COUNT];
    memcpy(rest, matrix, sizeof rest);
    for (int k = 0; k < ASTROMETRIC_COUNT; k++) {
        if (k == first || k == second)
            continue;
        for (int i = 0; i < ASTROMETRIC_COUNT; i++)
            for (int j = 0; j < ASTROMETRIC_COUNT; j++)
                if (i != k && j != k)
                    rest[i][j] -= rest[i][k] * rest[k][j] / (rest[k][k] + ridge);
    }
    return matrix[first][second] - rest[first][second];
}

/* Each step leaves one pair independent, given the others. Steps need a valid matrix, so they start
 * from one with a large diagonal, which then shrinks. */
void correlations_complete(const struct source *source, double matrix[INPUT_COUNT][INPUT_COUNT])
{
    for (int round = 0; round < HALVINGS * SWEEPS; round++) {
        double ridge = ldexp(4, -(round / SWEEPS));
        for (int i = 0; i < ASTROMETRIC_COUNT; i++)
            for (int j = i + 1; j < ASTROMETRIC_COUNT; j++)
                if (isnan(source->correlation[correlation_index(i, j)]))
                    matrix[i][j] = matrix[j][i] = explained(matrix, i, j, ridge);
    }
}
