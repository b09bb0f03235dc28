/* Values as users type them for options. Each failure says what would do. */
#pragma once

#include "base/error.h"

#include <stdint.h>

/* Also takes forms such as 1e6. */
bool parse_whole_number(const char *text, int64_t least, int64_t most, int64_t *value,
                        struct error *error);

/* Where a NULL-ended list holds `text`, in any case. A failure suggests the closest word. */
bool parse_choice(const char *text, const char *const *words, int *choice, struct error *error);

bool parse_seed(const char *text, uint64_t *seed, struct error *error);

/* A count, or all. */
bool parse_threads(const char *text, int *threads, struct error *error);
