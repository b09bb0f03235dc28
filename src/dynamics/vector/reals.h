/* Vectors of floats, or of doubles if IN_DOUBLES is defined, under one set of names. */
#pragma once

#include "dynamics/vector/pull_table.h"
#include "propagate/kernel/simd.h"

#include <float.h>

#ifdef IN_DOUBLES
typedef double real;
typedef int64_t real_bits;
enum { LANES = WIDTH / 2, FRACTION_BITS = DBL_MANT_DIG - 1, EXPONENT_BIAS = DBL_MAX_EXP - 1 };
#define TABLE_CELLS doubles
#else
typedef float real;
typedef int32_t real_bits;
enum { LANES = WIDTH, FRACTION_BITS = FLT_MANT_DIG - 1, EXPONENT_BIAS = FLT_MAX_EXP - 1 };
#define TABLE_CELLS floats
#endif

typedef real reals __attribute__((vector_size(4 * WIDTH)));
typedef real_bits masks __attribute__((vector_size(4 * WIDTH)));

INLINE reals reals_all(double x)
{
    return (real)x - (reals){0};
}

/* `a` where the mask is set, and `b` elsewhere. */
INLINE reals reals_pick(masks mask, reals a, reals b)
{
    return (reals)(((masks)a & mask) | ((masks)b & ~mask));
}

#if defined(__AVX512F__) && defined(IN_DOUBLES)
#define ON_X86(operation) _mm512_##operation##_pd
#elif defined(__AVX2__) && defined(IN_DOUBLES)
#define ON_X86(operation) _mm256_##operation##_pd
#elif defined(__x86_64__) && defined(IN_DOUBLES)
#define ON_X86(operation) _mm_##operation##_pd
#elif defined(__x86_64__)
#define ON_X86(operation) NATIVE(operation)
#endif

/* These two give `b` if either is NaN, as x86's instructions do and NEON's do not. */
INLINE reals reals_min(reals a, reals b)
{
#ifdef ON_X86
    return ON_X86(min)(a, b);
#else
    return reals_pick((masks)(a < b), a, b);
#endif
}

INLINE reals reals_max(reals a, reals b)
{
#ifdef ON_X86
    return ON_X86(max)(a, b);
#else
    return reals_pick((masks)(a > b), a, b);
#endif
}

INLINE reals reals_abs(reals x)
{
    return reals_max(x, -x);
}

INLINE reals reals_sqrt(reals x)
{
#ifndef IN_DOUBLES
    return floats_sqrt(x);
#elif defined(ON_X86)
    return ON_X86(sqrt)(x);
#else
    return (reals){__builtin_sqrt(x[0]), __builtin_sqrt(x[1])};
#endif
}

INLINE bool masks_any(masks mask)
{
#if defined(__AVX512F__)
    return _mm512_test_epi32_mask((__m512i)mask, (__m512i)mask) != 0;
#elif defined(__AVX2__)
    return _mm256_movemask_ps((__m256)mask) != 0;
#else
    real_bits any = 0;
    for (int lane = 0; lane < LANES; lane++)
        any |= mask[lane];
    return any != 0;
#endif
}

/* columns[i][lane] = rows[row[lane]][i]. */
INLINE void reals_gather(const real (*rows)[4], masks row, reals columns[4])
{
#ifndef IN_DOUBLES
    floats_load_columns(rows, row, columns);
#elif defined(__AVX2__) && !defined(__AVX512F__)
    UNROLLED
    for (int i = 0; i < 4; i += 2) {
        __m256d even =
            _mm256_set_m128d(_mm_load_pd(rows[row[2]] + i), _mm_load_pd(rows[row[0]] + i));
        __m256d odd =
            _mm256_set_m128d(_mm_load_pd(rows[row[3]] + i), _mm_load_pd(rows[row[1]] + i));
        columns[i] = _mm256_unpacklo_pd(even, odd);
        columns[i + 1] = _mm256_unpackhi_pd(even, odd);
    }
#else
    UNROLLED
    for (int i = 0; i < 4; i++) {
        reals column = {0};
        UNROLLED
        for (int lane = 0; lane < LANES; lane++)
            column[lane] = rows[row[lane]][i];
        columns[i] = column;
    }
#endif
}

INLINE reals reals_dot(const reals a[3], const reals b[3])
{
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}
