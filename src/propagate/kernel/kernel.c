#include "propagate/kernel/kernel.h"

#include "astro/posterior.h"
#include "base/array.h"
#include "base/text.h"
#include "propagate/kernel/lanes.h"

#include <strings.h>

static bool always(void)
{
    return true;
}

#ifdef __x86_64__
static bool has_avx2(void)
{
    return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma");
}

static bool has_avx512(void)
{
    return has_avx2() && __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq");
}
#endif

const struct kernel kernels[] = {
#ifdef __x86_64__
    {"avx512", has_avx512, &lanes_avx512},
    {"avx2", has_avx2, &lanes_avx2},
#endif
    {"baseline", always, &lanes_baseline},
    {"plain", always, NULL},
};
const size_t kernel_count = COUNT_OF(kernels);

const struct kernel *kernel_find(const char *name, struct error *error)
{
    struct text usable = {0};
    bool known = false;
    for (const struct kernel *kernel = kernels; kernel < kernels + kernel_count; kernel++) {
        bool named = strcasecmp(name, kernel->name) == 0;
        known |= named;
        if (!kernel->runs_here())
            continue;
        if (named || strcasecmp(name, "auto") == 0) {
            text_free(&usable);
            return kernel;
        }
        text_append_item(&usable, ", ", kernel->name);
    }
    error_set(error, ERROR_USAGE, "%s '%s'; choose auto, %s",
              known ? "this processor cannot run" : "there is no kernel", name,
              text_string(&usable));
    text_free(&usable);
    return NULL;
}

/* vt shares its floats with the radial velocity's tilt, beside which such a motion underflows. */
static bool has_vanishing_motion(const struct star *star)
{
    const double least_mas_yr = 1e-9;
    double size = fabs(star->value[INPUT_PMRA]) + fabs(star->value[INPUT_PMDEC]) +
                  star->error[INPUT_PMRA] + star->error[INPUT_PMDEC];
    return size > 0 && size < least_mas_yr;
}

/* The vector code is of first order in the position errors, which holds to an arcsecond. Its
 * floats suit offsets from the nominal distance, which mean little at a huge parallax fraction. */
bool kernel_is_vector(const struct kernel *kernel, const struct star *star)
{
    const double arcsecond_mas = 1000;
    return kernel->lanes && star->error[INPUT_DEC] <= arcsecond_mas &&
           star->error[INPUT_RA] * fmax(1, fabs(star->twist)) <= arcsecond_mas &&
           (star_has_prior(star) || star_fraction(star) <= 100) && !has_vanishing_motion(star);
}

void kernel_run(const struct kernel *kernel, const struct chunk *chunk, struct sums *sums)
{
    /* A second mode this far beyond the mean would lose its parallax in a float's rounding. */
    const struct posterior *posterior = chunk->posterior;
    bool too_wide =
        posterior && posterior_quantile(posterior, 1 - 1e-9, NULL) > 1e4 * posterior->mean_pc;
    if (!too_wide && kernel_is_vector(kernel, chunk->star))
        vector_run(kernel->lanes, chunk, sums);
    else
        plain_run(chunk, sums);
}
