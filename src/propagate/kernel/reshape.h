/* Under a prior the parallax is not Gaussian. Its normal deviate is replaced by the one with the
 * same rank in the posterior, and the other inputs then follow as they always do. */
#pragma once

struct posterior;
struct star;

enum { RESHAPE_CELLS = 64 };

/* The table covers normal deviates within this of zero. */
#define RESHAPE_REACH 4.0F

struct reshape {
    /* Cell i + 1 holds a cubic in the place within it, from 0 to 1. It is NaN where no cubic is
     * accurate, as between two modes, and in the cells at the two ends. */
    _Alignas(16) float cubic[RESHAPE_CELLS + 2][4];
    const struct posterior *posterior;
    const struct star *star;
};

/* The offset from the star's parallax, in parallax errors, that takes a normal deviate's place.
 * Unless NULL, `slope` receives its derivative. */
double reshape_exactly(const struct posterior *posterior, const struct star *star, double normal,
                       double *slope);

void reshape_make(const struct posterior *posterior, const struct star *star,
                  struct reshape *reshape);
