/* Normal deviates, a vector at a time: xoshiro128+ (Blackman & Vigna 2021), then Box–Muller. */
#pragma once

#include "propagate/kernel/simd.h"

struct generator {
    words s0, s1, s2, s3;
};

INLINE words generator_next(struct generator *g)
{
    words output = g->s0 + g->s3, mixed = g->s3 ^ g->s1;
    *g = (struct generator){
        .s0 = g->s0 ^ mixed,
        .s1 = g->s1 ^ g->s2 ^ g->s0,
        .s2 = g->s2 ^ g->s0 ^ (g->s1 << 9),
        .s3 = (mixed << 11) | (mixed >> 21),
    };
    return output;
}

/* U = (bits + ½)/2³², so that radii reach 6.76, as (1 + x)/2^halvings with 1 + x from √½ to √2. */
struct reduced {
    floats x, halvings;
};

INLINE struct reduced reduce_uniform(words bits)
{
    const int32_t root_half = 0x3f3504f3; /* the bits of √½ */
    integers scaled = (integers)(__builtin_convertvector(bits, floats) + 0.5F) - root_half;
    return (struct reduced){
        .x = (floats)((scaled & 0x7fffff) + root_half) - 1,
        .halvings = __builtin_convertvector(32 - (scaled >> 23), floats),
    };
}

/* √(−2 ln U). The polynomial is a minimax fit, whose relative error of 1.1e-6 swings both ways. */
INLINE floats radius_of(struct reduced uniform)
{
    floats x = uniform.x, p = -0.237924197F * x + 0.373360785F;
    p = p * x - 0.409927287F;
    p = p * x + 0.498194563F;
    p = p * x - 0.666290123F;
    p = p * x + 1.00002226F;
    p = p * x - 2.00000195F;
    return floats_sqrt(p * x + 1.38629436F * uniform.halvings);
}

/* The top bit of `angle_bits` picks a half of the circle, and the rest an angle within ±90°.
 * The sine and cosine are minimax fits, good to 6e-7 and 5e-8. */
INLINE void turn_radius(floats radius, words angle_bits, floats *first, floats *second)
{
    radius = (floats)((words)radius ^ (angle_bits & 0x80000000U));

    floats t = __builtin_convertvector((integers)(angle_bits << 1), floats) * 0x1p-31F;
    floats t2 = t * t;
    floats sine = -0.00433308242F * t2 + 0.0794343255F;
    sine = sine * t2 - 0.645892842F;
    sine = sine * t2 + 1.57079101F;
    floats cosine = 0.000858188765F * t2 - 0.0208106243F;
    cosine = cosine * t2 + 0.253650743F;
    cosine = cosine * t2 - 1.23369821F;
    cosine = cosine * t2 + 0.999999953F;

    *first = radius * cosine;
    *second = radius * (sine * t);
}
