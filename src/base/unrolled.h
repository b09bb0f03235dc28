/* For short loops of fixed length, whose indices should become constants. */
#pragma once

/* Goes before the loop. */
#ifdef __clang__
#define UNROLLED _Pragma("clang loop unroll(full)")
#else
#define UNROLLED _Pragma("GCC unroll 16")
#endif

/* Goes before a function that holds such loops, so that its caller's constants reach them. */
#define INLINE static inline __attribute__((always_inline))

/* Goes before a function whose loops the compiler should vectorise. Where the loader can choose,
 * it is built for AVX2 too. Nothing is fused or reordered, so both builds give the same bits. */
#if defined(__x86_64__) && defined(__gnu_linux__) && !defined(__clang__) && \
    !defined(__SANITIZE_THREAD__) && !defined(GAIAPROP_POSIX_ONLY)
#define WIDE __attribute__((target_clones("avx2", "default")))
#else
#define WIDE
#endif
