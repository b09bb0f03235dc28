#include "study/browse/listing.h"

#include "base/array.h"

#include <strings.h>

struct building {
    const struct bins *bins;
    int bin;
    const struct listing_order *order;
    struct listing *listing;
};

bool listing_order_parse(const char *text, struct listing_order *order, struct error *error)
{
    const char *name = text + (*text == '-');
    *order = (struct listing_order){ORDER_BY_FIELD, field_find(name), *text == '-'};
    if (strcasecmp(name, "source_id") == 0)
        order->by = ORDER_BY_ID;
    else if (strcasecmp(name, "parallax_fraction") == 0)
        order->by = ORDER_BY_FRACTION;
    else if (!order->field)
        return usage_failure(error,
                             "cannot sort by '%s'; name source_id, parallax_fraction, or a column "
                             "such as parallax or ruwe",
                             name);
    return true;
}

static bool add_entry(void *context, const struct source_row *row, const struct star *star,
                      struct error *error)
{
    const struct building *building = context;
    double fraction = star ? star_fraction(star) : NAN;
    if (building->bin != BIN_NONE && bins_find(building->bins, fraction) != building->bin)
        return true;

    struct listing *listing = building->listing;
    struct listing_entry *entries =
        array_reserve(listing->entries, &listing->capacity, listing->count + 1, sizeof *entries);
    if (!entries)
        return memory_failure(error);
    const struct listing_order *order = building->order;
    double key = order->by == ORDER_BY_FIELD      ? source_get(&row->source, order->field)
                 : order->by == ORDER_BY_FRACTION ? fraction
                                                  : 0;
    listing->entries = entries;
    entries[listing->count++] =
        (struct listing_entry){row->source.id, order->descending ? -key : key};
    return true;
}

static int by_key_then_id(const void *a, const void *b)
{
    const struct listing_entry *first = a, *second = b;
    if (isnan(first->key) != isnan(second->key))
        return isnan(first->key) ? 1 : -1;
    if (first->key < second->key || first->key > second->key)
        return first->key < second->key ? -1 : 1;
    return (first->id > second->id) - (first->id < second->id);
}

void listing_sort(struct listing *listing)
{
    if (listing->count)
        qsort(listing->entries, listing->count, sizeof *listing->entries, by_key_then_id);
}

static void reverse(struct listing *listing)
{
    for (size_t i = 0; i < listing->count / 2; i++) {
        struct listing_entry entry = listing->entries[i];
        listing->entries[i] = listing->entries[listing->count - 1 - i];
        listing->entries[listing->count - 1 - i] = entry;
    }
}

bool listing_build(const struct study *study, const struct bins *bins, int bin,
                   const struct listing_order *order, struct listing *listing, struct error *error)
{
    struct building building = {bins, bin, order, listing};
    if (!study_scan(study, add_entry, &building, &listing->census, error))
        return false;
    if (order->by != ORDER_AS_LOADED)
        listing_sort(listing);
    if (order->by == ORDER_BY_ID && order->descending) /* an id fits no double, so has no key */
        reverse(listing);
    return true;
}

void listing_free(struct listing *listing)
{
    free(listing->entries);
    *listing = (struct listing){0};
}

bool listed_source_fetch(const struct study *study, struct cursor *by_id, int64_t id,
                         struct listed_source *listed, struct error *error)
{
    struct star star;
    if (!study_fetch(study, by_id, id, &listed->row, error))
        return false;
    listed->defect = study_prepare(study, &listed->row.source, &star);
    listed->flags = listed->defect ? 0 : star.flags;
    listed->fraction = listed->defect ? NAN : star_fraction(&star);
    return true;
}

void listed_source_remark(const struct listed_source *listed, struct text *out)
{
    const char *name = listed->row.name;
    const char *doubt = listed->defect                      ? defect_names[listed->defect]
                        : listed->flags & FLAG_MOSTLY_PRIOR ? "mostly prior"
                                                            : "";
    text_printf(out, "%s%s%s", name ? name : "", name && *doubt ? ": " : "", doubt);
}
