/* Counts rows by the reason they were set aside, and remembers where the first few were. */
#pragma once

#include "base/text.h"

#include <stdint.h>

enum { TALLY_REASONS = 48, TALLY_PLACES = 5, TALLY_REASON_SIZE = 160 };

struct tally {
    size_t count;
    struct tally_entry {
        char reason[TALLY_REASON_SIZE];
        int64_t rows;
        int64_t places[TALLY_PLACES];
        size_t place_count;
    } entries[TALLY_REASONS];
};

/* `place` is a line or row number, or 0 for none. Reasons beyond TALLY_REASONS share an entry. */
void tally_add(struct tally *tally, const char *reason, int64_t place);

int64_t tally_total(const struct tally *tally);

/* Appends a line a reason: "  140 non-positive parallax (lines 4, 9, 11, 30, 31, ...)".
 * `place_word` is "line" or "row". */
void tally_describe(const struct tally *tally, const char *place_word, struct text *out);
