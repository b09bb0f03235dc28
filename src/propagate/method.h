/* The table of methods, and how to run any of them. */
#pragma once

#include "base/text.h"
#include "propagate/mapped.h"
#include "propagate/monte_carlo.h"

struct analytic_method {
    const char *name;
    const char *alias; /* or NULL */
    const char *summary;
    void (*propagate)(const struct star *star, struct moments *moments);
    /* The same for any other function of the state; NULL if the method has no formula for one. */
    void (*propagate_mapped)(const struct star *star, const struct state_map *map,
                             struct mapped_moments *moments);
    bool honours_prior;
};

extern const struct analytic_method analytic_methods[];
extern const size_t analytic_method_count;

struct method {
    const struct analytic_method *analytic; /* NULL for Monte Carlo */
    int64_t samples;                        /* 0 for an analytic method */
};

enum { METHODS_MOST = 24 };

struct method_list {
    size_t count;
    struct method items[METHODS_MOST];
};

static inline struct method method_monte_carlo(int64_t samples)
{
    return (struct method){.samples = samples};
}

/* The best answer that is cheap. Only estimate_star() and what builds on it take this. */
#define METHOD_AUTO ((struct method){0})

#define METHOD_CLOSED ((struct method){.analytic = &analytic_methods[2]})

static inline bool method_is_auto(struct method method)
{
    return !method.analytic && !method.samples;
}

static inline bool method_honours_prior(struct method method)
{
    return !method.analytic || method.analytic->honours_prior;
}

static inline bool method_equals(struct method a, struct method b)
{
    return a.analytic == b.analytic && a.samples == b.samples;
}

/* From an analytic method's name or alias, mc2 to mc9, or mc:COUNT. */
bool method_parse(const char *name, struct method *method, struct error *error);

/* The same, or "auto". */
bool method_parse_or_auto(const char *name, struct method *method, struct error *error);

/* Names with commas between. A repeated method counts once. */
bool method_list_parse(const char *names, struct method_list *list, struct error *error);

/* Returns the method's place, where it has been added unless it was there. The parser leaves room
 * for one more. */
size_t method_list_add(struct method_list *list, struct method method);

struct method_name {
    char text[24];
};

struct method_name method_name(struct method method);

void method_list_spell(const struct method_list *list, struct text *out);

/* One star's moments in its triad, on this thread. */
void method_propagate(struct method method, const struct star *star, const struct sampler *sampler,
                      struct moments *moments);

/* An expansion of |μ| fails within five errors of zero. There, this replaces an analytic method's
 * vt by that of mc4, and flags it. */
void method_repair_speed(struct method method, const struct star *star,
                         const struct sampler *sampler, struct moments *moments);
