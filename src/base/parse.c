#include "base/parse.h"

#include "base/closest.h"
#include "base/list.h"
#include "base/number.h"
#include "base/parallel.h"
#include "base/text.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>
#include <strings.h>

bool parse_whole_number(const char *text, int64_t least, int64_t most, int64_t *value,
                        struct error *error)
{
    double real; /* as in 1e6 */
    bool whole = number_parse_integer(text, strlen(text), value);
    if (!whole && number_parse(text, strlen(text), &real) && real == floor(real) &&
        fabs(real) < 0x1p53) {
        *value = (int64_t)real;
        whole = true;
    }
    if (whole && *value >= least && *value <= most)
        return true;
    if (most == INT64_MAX)
        return usage_failure(error, "'%s' is not a whole number from %" PRId64 " up", text, least);
    return usage_failure(error, "'%s' is not a whole number from %" PRId64 " to %" PRId64, text,
                         least, most);
}

bool parse_choice(const char *text, const char *const *words, int *choice, struct error *error)
{
    if ((*choice = list_find(words, text)) >= 0)
        return true;
    struct closest closest = {.typed = text};
    struct text all = {0};
    for (; *words; words++) {
        closest_offer(&closest, *words);
        text_append_item(&all, ", ", *words);
    }
    error_set(error, ERROR_USAGE, "'%s' is none of %s%s%s%s", text, text_string(&all),
              closest.best ? "; did you mean " : "", closest.best ? closest.best : "",
              closest.best ? "?" : "");
    text_free(&all);
    return false;
}

bool parse_seed(const char *text, uint64_t *seed, struct error *error)
{
    int64_t value;
    if (!parse_whole_number(text, INT64_MIN, INT64_MAX, &value, error))
        return usage_failure(error, "'%s' is not a whole number of 64 bits", text);
    *seed = (uint64_t)value;
    return true;
}

bool parse_threads(const char *text, int *threads, struct error *error)
{
    int64_t count = parallel_default_threads();
    if (strcasecmp(text, "all") != 0 && !parse_whole_number(text, 1, THREADS_MOST, &count, error))
        return false;
    *threads = (int)count;
    return true;
}
