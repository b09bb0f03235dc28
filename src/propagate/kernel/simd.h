/* GNU vectors as wide as the instruction set that is being compiled for, and the few operations
 * on them that the language lacks. */
#pragma once

#include "base/unrolled.h"

#include <stdbool.h>
#include <stdint.h>

#if defined(__x86_64__)
#include <immintrin.h>
#elif defined(__aarch64__)
#include <arm_neon.h>
#endif

#if defined(__AVX512F__)
#define WIDTH 16
#define SIMD_REGISTERS 32
#define NATIVE(operation) _mm512_##operation##_ps
#elif defined(__AVX2__)
#define WIDTH 8
#define SIMD_REGISTERS 16
#define NATIVE(operation) _mm256_##operation##_ps
#elif defined(__x86_64__)
#define WIDTH 4
#define SIMD_REGISTERS 16
#define NATIVE(operation) _mm_##operation##_ps
#elif defined(__aarch64__)
#define WIDTH 4
#define SIMD_REGISTERS 32
#define NATIVE(operation) v##operation##q_f32
#else
#define WIDTH 4
#define SIMD_REGISTERS 16
#endif

typedef float floats __attribute__((vector_size(4 * WIDTH)));
typedef int32_t integers __attribute__((vector_size(4 * WIDTH)));
typedef uint32_t words __attribute__((vector_size(4 * WIDTH)));

INLINE floats floats_sqrt(floats x)
{
#ifdef NATIVE
    return NATIVE(sqrt)(x);
#else
    for (int lane = 0; lane < WIDTH; lane++)
        x[lane] = __builtin_sqrtf(x[lane]);
    return x;
#endif
}

INLINE floats floats_min(floats a, floats b)
{
#ifdef NATIVE
    return NATIVE(min)(a, b);
#else
    integers a_is_less = a < b;
    return (floats)(((integers)a & a_is_less) | ((integers)b & ~a_is_less));
#endif
}

INLINE floats floats_abs(floats x)
{
    return (floats)((words)x & 0x7fffffffU);
}

INLINE float floats_least(floats x)
{
#ifdef __AVX512F__
    return _mm512_reduce_min_ps(x);
#else
    float least = x[0];
    for (int lane = 1; lane < WIDTH; lane++)
        least = x[lane] < least ? x[lane] : least;
    return least;
#endif
}

INLINE bool floats_any_nan(floats x)
{
#if defined(__AVX512F__)
    return _mm512_cmp_ps_mask(x, x, _CMP_UNORD_Q);
#elif defined(__x86_64__)
    return NATIVE(movemask)((floats)(x != x)); /* NOLINT(misc-redundant-expression) */
#else
    return __builtin_isnan((x[0] + x[1]) + (x[2] + x[3]));
#endif
}

/* column[k][lane] = rows[index[lane]][k] */
INLINE void floats_load_columns(const float (*rows)[4], integers index, floats column[4])
{
#if defined(__AVX2__) && !defined(__AVX512F__)
    /* Whole rows and a transpose are faster than four gathers. */
    floats row[4];
    UNROLLED
    for (int i = 0; i < 4; i++)
        row[i] = _mm256_loadu2_m128(rows[index[i + 4]], rows[index[i]]);
    floats low01 = _mm256_unpacklo_ps(row[0], row[1]), low23 = _mm256_unpacklo_ps(row[2], row[3]);
    floats high01 = _mm256_unpackhi_ps(row[0], row[1]), high23 = _mm256_unpackhi_ps(row[2], row[3]);
    column[0] = _mm256_shuffle_ps(low01, low23, 0x44);
    column[1] = _mm256_shuffle_ps(low01, low23, 0xee);
    column[2] = _mm256_shuffle_ps(high01, high23, 0x44);
    column[3] = _mm256_shuffle_ps(high01, high23, 0xee);
#else
    UNROLLED
    for (int k = 0; k < 4; k++) {
        floats gathered = {0};
        UNROLLED
        for (int lane = 0; lane < WIDTH; lane++)
            gathered[lane] = rows[index[lane]][k];
        column[k] = gathered;
    }
#endif
}

/* The sum of the lanes, in double precision. */
INLINE double floats_total(floats x)
{
#if defined(__AVX512F__)
    return _mm512_reduce_add_pd(_mm512_cvtps_pd(_mm512_castps512_ps256(x)) +
                                _mm512_cvtps_pd(_mm512_extractf32x8_ps(x, 1)));
#elif defined(__AVX2__)
    __m256d four =
        _mm256_cvtps_pd(_mm256_castps256_ps128(x)) + _mm256_cvtps_pd(_mm256_extractf128_ps(x, 1));
    __m128d two = _mm256_castpd256_pd128(four) + _mm256_extractf128_pd(four, 1);
    return two[0] + two[1];
#else
    return ((double)x[0] + x[2]) + ((double)x[1] + x[3]);
#endif
}
