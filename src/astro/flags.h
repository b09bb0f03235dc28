/* What a user should know about one source's result. The bits combine. */
#pragma once

/* Cached results store these bits: add to the end only. */
enum flag {
    FLAG_SIMULATED = 1 << 0,
    FLAG_NO_RADIAL_VELOCITY = 1 << 1,
    FLAG_NO_PROPER_MOTION = 1 << 2,
    FLAG_NO_CORRELATIONS = 1 << 3,
    FLAG_NO_POSITION_ERRORS = 1 << 4,
    FLAG_OTHER_RELEASE = 1 << 5,
    FLAG_NO_ZEROPOINT = 1 << 6,
    FLAG_NO_PLANE = 1 << 7,
    FLAG_NO_SPIN = 1 << 8,
    FLAG_HIGH_RUWE = 1 << 9,
    FLAG_DUPLICATED = 1 << 10,
    FLAG_VT_FROM_MC4 = 1 << 11,
    FLAG_DOMINATED = 1 << 12,
    FLAG_OUT_OF_RANGE = 1 << 13,
    FLAG_LARGE_FRACTION = 1 << 14,
    FLAG_ASSUMED_ERROR = 1 << 15,
    FLAG_EXTERNAL_RV = 1 << 16,
    FLAG_UNRELIABLE = 1 << 17,
    FLAG_NO_INFLATION = 1 << 18,
    FLAG_NO_RV_BIAS = 1 << 19,
    FLAG_NO_RV_ERRORS = 1 << 20,
    FLAG_IGNORES_PRIOR = 1 << 21,
    FLAG_MOSTLY_PRIOR = 1 << 22,
    FLAG_NOT_COVERED = 1 << 23,
    FLAG_UNRESOLVED_ORBIT = 1 << 24,
    FLAG_UNBOUND = 1 << 25,
    FLAG_NOT_REACHED = 1 << 26,
    FLAG_ASSUMED_RV = 1 << 27,
    FLAG_ASSUMED_EPOCH = 1 << 28,
    FLAG_PARTIAL_ORBIT = 1 << 29,
};

enum { FLAG_COUNT = 30, FLAGS_TEXT_SIZE = 448 };

/* The customary limit for a well-behaved single star (Lindegren 2018, GAIA-C3-TN-LU-LL-124). */
#define RUWE_LIMIT 1.4

/* From here on 1/ϖ is too skewed for a mean and an error to describe. The paper cuts here. */
#define FRACTION_LIMIT 0.2

struct flag_meaning {
    const char *word;
    const char *meaning;
};

/* Entry i is for bit i. */
extern const struct flag_meaning flag_meanings[FLAG_COUNT];

struct flags_text {
    char text[FLAGS_TEXT_SIZE];
};

/* The flags' words, with spaces between. */
struct flags_text flags_spell(unsigned flags);
