/* Vectors of three, and the matrices that turn them. */
#pragma once

#include <math.h>

struct rotation {
    double row[3][3];
};

/* A direction's local axes. As rows of a rotation, they take equatorial vectors to local ones. */
enum local_axis { EAST, NORTH, OUTWARD };

static inline double dot3(const double a[3], const double b[3])
{
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

/* Needs no division by cos δ, so it holds at the poles. */
static inline struct rotation triad_at(double longitude_rad, double latitude_rad)
{
    double sin_a = sin(longitude_rad), cos_a = cos(longitude_rad);
    double sin_d = sin(latitude_rad), cos_d = cos(latitude_rad);
    return (struct rotation){{
        [EAST] = {-sin_a, cos_a, 0},
        [NORTH] = {-sin_d * cos_a, -sin_d * sin_a, cos_d},
        [OUTWARD] = {cos_d * cos_a, cos_d * sin_a, sin_d},
    }};
}

/* out = R v. The two must not overlap. */
static inline void rotate(const struct rotation *r, const double v[3], double out[3])
{
    for (int i = 0; i < 3; i++)
        out[i] = dot3(r->row[i], v);
}

/* out = Rᵀ v. The two must not overlap. */
static inline void rotate_back(const struct rotation *r, const double v[3], double out[3])
{
    for (int i = 0; i < 3; i++)
        out[i] = r->row[0][i] * v[0] + r->row[1][i] * v[1] + r->row[2][i] * v[2];
}

/* A Bᵀ: undoes B, then does A. */
static inline struct rotation rotation_between(const struct rotation *a, const struct rotation *b)
{
    struct rotation product;
    for (int i = 0; i < 3; i++)
        rotate(b, a->row[i], product.row[i]);
    return product;
}
