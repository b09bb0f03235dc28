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
