/* Stars for tests: simulated ones, and results in the equatorial frame. */
#pragma once

#include "astro/simulate.h"
#include "propagate/method.h"
#include "unit.h"

static inline struct source simulated(int64_t id, double fraction)
{
    struct source source = simulate_source(id, 7, &(struct bins){1, {0.01, 0.2}});
    source.error[INPUT_PARALLAX] = fraction * source.value[INPUT_PARALLAX];
    return source;
}

static inline struct star prepared(struct source source)
{
    struct star star;
    assert_int_equal(star_prepare(&source, 0, &star), DEFECT_NONE);
    return star;
}

static inline struct moments local_moments(const char *method_name, const struct star *star,
                                           const struct kernel *kernel)
{
    struct method method;
    struct error error;
    struct moments moments;
    struct sampler sampler = {kernel ? kernel : kernel_find("auto", &error), 1};
    assert_true(method_parse(method_name, &method, &error));
    method_propagate(method, star, &sampler, &moments);
    return moments;
}
