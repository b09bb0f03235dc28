/* Goes before a short loop of fixed length, so that its indices become constants. */
#pragma once

#ifdef __clang__
#define UNROLLED _Pragma("clang loop unroll(full)")
#else
#define UNROLLED _Pragma("GCC unroll 16")
#endif
