#include "base/tally.h"

#include "base/number.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

static struct tally_entry *entry_for(struct tally *tally, const char *reason)
{
    for (size_t i = 0; i < tally->count; i++)
        if (strncmp(tally->entries[i].reason, reason, TALLY_REASON_SIZE - 1) == 0)
            return &tally->entries[i];
    if (tally->count == TALLY_REASONS)
        return &tally->entries[TALLY_REASONS - 1];
    struct tally_entry *entry = &tally->entries[tally->count++];
    *entry = (struct tally_entry){0};
    snprintf(entry->reason, sizeof entry->reason, "%s",
             tally->count == TALLY_REASONS ? "for other reasons" : reason);
    return entry;
}

void tally_add(struct tally *tally, const char *reason, int64_t place)
{
    struct tally_entry *entry = entry_for(tally, reason);
    entry->rows++;
    if (place && entry->place_count < TALLY_PLACES)
        entry->places[entry->place_count++] = place;
}

int64_t tally_total(const struct tally *tally)
{
    int64_t total = 0;
    for (size_t i = 0; i < tally->count; i++)
        total += tally->entries[i].rows;
    return total;
}

void tally_describe(const struct tally *tally, const char *place_word, struct text *out)
{
    for (size_t i = 0; i < tally->count; i++) {
        const struct tally_entry *entry = &tally->entries[i];
        text_printf(out, "  %s %s", number_grouped(entry->rows).text, entry->reason);
        if (entry->place_count) {
            text_printf(out, " (%s%s", place_word, entry->rows > 1 ? "s" : "");
            for (size_t k = 0; k < entry->place_count; k++)
                text_printf(out, "%s %" PRId64, k ? "," : "", entry->places[k]);
            text_append(out, entry->rows > (int64_t)entry->place_count ? ", ...)" : ")");
        }
        text_append(out, "\n");
    }
}
