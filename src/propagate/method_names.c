/* Methods as users type and read them. */
#include "propagate/method.h"

#include "base/list.h"
#include "base/number.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

enum { LEAST_POWER = 2, MOST_POWER = 9 };
#define MOST_SAMPLES 1e12

static int64_t power_of_ten(int power)
{
    int64_t value = 1;
    while (power--)
        value *= 10;
    return value;
}

static bool parse_sample_count(const char *name, struct method *method, struct error *error)
{
    const char *digits = name + strlen("mc:");
    double count;
    if (!number_parse(digits, strlen(digits), &count) || count != floor(count) || count < 2 ||
        count > MOST_SAMPLES)
        return usage_failure(error,
                             "'%s' needs a whole number of draws from 2 to 1e12, as in "
                             "mc:5000",
                             name);
    *method = method_monte_carlo((int64_t)count);
    return true;
}

bool method_parse(const char *name, struct method *method, struct error *error)
{
    for (size_t i = 0; i < analytic_method_count; i++) {
        const struct analytic_method *known = &analytic_methods[i];
        if (strcasecmp(name, known->name) == 0 ||
            (known->alias && strcasecmp(name, known->alias) == 0)) {
            *method = (struct method){.analytic = known};
            return true;
        }
    }
    if (strncasecmp(name, "mc:", 3) == 0)
        return parse_sample_count(name, method, error);
    if (strncasecmp(name, "mc", 2) == 0 && name[2] >= '0' + LEAST_POWER &&
        name[2] <= '0' + MOST_POWER && !name[3]) {
        *method = method_monte_carlo(power_of_ten(name[2] - '0'));
        return true;
    }

    struct text names = {0};
    for (size_t i = 0; i < analytic_method_count; i++)
        text_append_item(&names, ", ", analytic_methods[i].name);
    error_set(error, ERROR_USAGE, "there is no method '%s'; choose %s, mc2 to mc9, or mc:COUNT",
              name, text_string(&names));
    text_free(&names);
    return false;
}

bool method_parse_or_auto(const char *name, struct method *method, struct error *error)
{
    *method = METHOD_AUTO;
    return strcasecmp(name, "auto") == 0 || method_parse(name, method, error);
}

size_t method_list_add(struct method_list *list, struct method method)
{
    size_t place = 0;
    while (place < list->count && !method_equals(list->items[place], method))
        place++;
    if (place == list->count)
        list->items[list->count++] = method;
    return place;
}

bool method_list_parse(const char *names, struct method_list *list, struct error *error)
{
    list->count = 0;
    for (char name[LIST_ITEM_SIZE]; list_next(&names, ',', name);) {
        struct method method;
        if (!method_parse(name, &method, error))
            return false;
        method_list_add(list, method);
        if (list->count == METHODS_MOST)
            return usage_failure(error, "name at most %d methods at a time", METHODS_MOST - 1);
    }
    return true;
}

struct method_name method_name(struct method method)
{
    struct method_name name;
    if (!method.samples) {
        snprintf(name.text, sizeof name.text, "%s",
                 method.analytic ? method.analytic->name : "auto");
        return name;
    }
    snprintf(name.text, sizeof name.text, "mc:%" PRId64, method.samples);
    for (int power = LEAST_POWER; power <= MOST_POWER; power++)
        if (method.samples == power_of_ten(power))
            snprintf(name.text, sizeof name.text, "mc%d", power);
    return name;
}

void method_list_spell(const struct method_list *list, struct text *out)
{
    for (size_t i = 0; i < list->count; i++)
        text_printf(out, "%s%s", i ? "," : "", method_name(list->items[i]).text);
}
