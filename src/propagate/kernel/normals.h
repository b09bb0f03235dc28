/* Normal deviates, a vector at a time: xoshiro128+ (Blackman & Vigna 2021), then Box–Muller. */
#pragma once

#include "propagate/kernel/lanes.h"
#include "propagate/kernel/simd.h"

struct generator {
    words word[GENERATOR_WORDS];
};

INLINE words generator_next(struct generator *generator)
{
    const words *s = generator->word;
    words output = s[0] + s[3], odd = s[1] ^ s[3], even = s[0] ^ s[2];
    *generator = (struct generator){
        {s[0] ^ odd, s[1] ^ even, even ^ (s[1] << 9), (odd << 11) | (odd >> 21)}};
    return output;
}

/* U = (bits + ½)/2³², so that radii reach 6.76. */
INLINE floats uniform_of(words bits)
{
#if defined(__AVX2__) && !defined(__AVX512F__)
    /* AVX2 converts only signed words, and those that it takes for negative come out 1 short. */
    floats offset = _mm256_blendv_ps(_mm256_set1_ps(0x1p-33F), _mm256_set1_ps(1), (floats)bits);
    return __builtin_convertvector((integers)bits, floats) * 0x1p-32F + offset;
#else
    return __builtin_convertvector(bits, floats) * 0x1p-32F + 0x1p-33F;
#endif
}

/* −2 ln U, with U = (1 + x) 2ⁿ and 1 + x from √½ to √2. The polynomial is a minimax fit, whose
 * relative error of 1.1e-6 swings both ways. */
INLINE floats squared_radius_of(floats uniform)
{
    const int32_t root_half = 0x3f3504f3, mantissa = (1 << 23) - 1;  /* a float's bits */
    integers exponent = ((integers)uniform - root_half) & ~mantissa; /* 2²³ n */
    floats x = (floats)((integers)uniform - exponent) - 1;
    floats p = -0.237924197F * x + 0.373360785F;
    p = p * x - 0.409927287F;
    p = p * x + 0.498194563F;
    p = p * x - 0.666290123F;
    p = p * x + 1.00002226F;
    p = p * x - 2.00000195F;
    return p * x - 0x1p-23F * 1.38629436F * __builtin_convertvector(exponent, floats);
}

INLINE floats radius_of(floats uniform)
{
    return floats_sqrt(squared_radius_of(uniform));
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
