#include "study/figures/convergence.h"

#include "study/batch.h"

#include <string.h>

static struct recipe recipe_for(const struct study *study, const struct convergence *convergence,
                                struct method method)
{
    struct axis_list state = axis_list_of_outputs(STATE_COUNT);
    return study_recipe(study, method, convergence->axes.count ? &convergence->axes : &state);
}

static void find_deviations(const struct convergence *convergence, const struct estimate *reference,
                            const struct estimate *result, double *deviations)
{
    size_t count = convergence->axes.count;
    if (!count) {
        struct moments truth = estimate_as_moments(reference, STATE_COUNT);
        struct moments moments = estimate_as_moments(result, STATE_COUNT);
        memcpy(deviations, deviations_from(&truth, &moments).of, sizeof(struct deviations));
    }
    for (size_t k = 0; k < count; k++) {
        struct accuracy accuracy =
            accuracy_on_axis(result->mean[k] - reference->mean[k], estimate_sigma(result, k),
                             estimate_sigma(reference, k));
        deviations[k] = accuracy.mean;
        deviations[count + k] = accuracy.error;
    }
}

static void find_noise(struct convergence *convergence, const struct estimate *reference)
{
    size_t count = convergence->axes.count;
    if (!count) {
        struct moments truth = estimate_as_moments(reference, STATE_COUNT);
        memcpy(convergence->noise, deviations_of_noise(&truth, 1).of, sizeof(struct deviations));
    }
    for (size_t k = 0; k < count; k++) {
        bool has_error = estimate_sigma(reference, k) > 0;
        convergence->noise[k] = has_error ? noise_on_axis(1).mean : NAN;
        convergence->noise[count + k] = has_error ? noise_on_axis(1).error : NAN;
    }
}

static bool sample_steps(const struct study *study, const struct star *star,
                         const struct estimate *reference, struct convergence *convergence,
                         struct error *error)
{
    struct recipe recipes[CONVERGENCE_SEEDS];
    struct estimate estimates[CONVERGENCE_SEEDS];
    struct job jobs[CONVERGENCE_SEEDS];
    for (int step = 0; step < convergence->step_count; step++) {
        for (int i = 0; i < CONVERGENCE_SEEDS; i++) {
            recipes[i] =
                recipe_for(study, convergence, method_monte_carlo(convergence->samples[step]));
            recipes[i].sampler.seed += (uint64_t)i;
            job_start(&jobs[i], star, &recipes[i], &estimates[i]);
        }
        if (!jobs_run(jobs, CONVERGENCE_SEEDS, study->workers.threads, study->progress, error))
            return false;
        for (int i = 0; i < CONVERGENCE_SEEDS; i++)
            find_deviations(convergence, reference, &estimates[i], convergence->sampled[step][i]);
    }
    return true;
}

static bool choose_steps(struct convergence *convergence, struct error *error)
{
    struct method reference = convergence->reference;
    int64_t most = axis_list_needs(&convergence->axes).integrates ? 10000 : INT64_MAX;
    for (int step = 0; step < CONVERGENCE_MOST_STEPS; step++) {
        int64_t samples = llround(pow(10, 1 + step / 2.0));
        if (samples <= most && (reference.analytic || samples * 10 <= reference.samples))
            convergence->samples[convergence->step_count++] = samples;
    }
    return convergence->step_count > 1 ||
           usage_failure(error, "%s has too few draws to converge on; choose a larger --reference",
                         method_name(reference).text);
}

bool convergence_measure(struct study *study, const struct star *star,
                         const struct method_list *methods, struct convergence *convergence,
                         struct error *error)
{
    struct estimate reference, result;
    struct recipe recipe = recipe_for(study, convergence, convergence->reference);
    convergence->has_prior = star_has_prior(star);
    convergence->quantity_count =
        convergence->axes.count ? 2 * (int)convergence->axes.count : QUANTITY_COUNT;
    if (!choose_steps(convergence, error) ||
        !star_estimate(study, star, &recipe, 1, &reference, error))
        return false;
    if (reference.flags & (FLAG_OUT_OF_RANGE | FLAG_NOT_COVERED | FLAG_IGNORES_PRIOR))
        return failure(
            error, "%s %s; choose another --reference", method_name(convergence->reference).text,
            reference.flags & FLAG_IGNORES_PRIOR ? "ignores the prior"
            : reference.flags & FLAG_NOT_COVERED ? "does not cover these axes"
                                                 : "has no result at this parallax fraction");
    convergence->reference_flags = reference.flags;
    find_noise(convergence, &reference);
    for (size_t m = 0; m < methods->count; m++) {
        struct method method = methods->items[m];
        if (!method.analytic || method_equals(method, convergence->reference))
            continue;
        recipe = recipe_for(study, convergence, method);
        if (!star_estimate(study, star, &recipe, 1, &result, error))
            return false;
        find_deviations(convergence, &reference, &result,
                        convergence->levels[method_list_add(&convergence->analytic, method)]);
    }
    return sample_steps(study, star, &reference, convergence, error);
}
