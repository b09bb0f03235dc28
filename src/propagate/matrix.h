/* Matrices of six columns. Inline and unrolled, so that a compiler can drop the terms that it knows
 * to be zero. */
#pragma once

#include "base/unrolled.h"

INLINE double dot6(const double a[6], const double b[6])
{
    return (a[0] * b[0] + a[1] * b[1] + a[2] * b[2]) + (a[3] * b[3] + a[4] * b[4] + a[5] * b[5]);
}

/* product = vᵀ M */
INLINE void row_times(const double v[6], double matrix[6][6], double product[6])
{
    UNROLLED
    for (int j = 0; j < 6; j++)
        product[j] = v[0] * matrix[0][j] + v[1] * matrix[1][j] + v[2] * matrix[2][j] +
                     v[3] * matrix[3][j] + v[4] * matrix[4][j] + v[5] * matrix[5][j];
}

/* out = M C Mᵀ: the covariance of M x, where C is that of x. */
INLINE void covariance_transform(double matrix[6][6], double covariance[6][6], double out[6][6])
{
    UNROLLED
    for (int i = 0; i < 6; i++) {
        double half[6];
        row_times(matrix[i], covariance, half);
        UNROLLED
        for (int j = 0; j <= i; j++)
            out[i][j] = out[j][i] = dot6(half, matrix[j]);
    }
}
