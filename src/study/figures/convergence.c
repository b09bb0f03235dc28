#include "study/figures/convergence.h"

#include "study/batch.h"

static bool sample_steps(const struct study *study, const struct star *star,
                         const struct moments *reference, struct convergence *convergence,
                         struct error *error)
{
    struct {
        struct recipe recipe;
        struct estimate estimate;
    } seeds[CONVERGENCE_SEEDS];
    struct job jobs[CONVERGENCE_SEEDS];
    for (int step = 0; step < convergence->step_count; step++) {
        for (int i = 0; i < CONVERGENCE_SEEDS; i++) {
            seeds[i].recipe = study_recipe(study, method_monte_carlo(convergence->samples[step]),
                                           &(struct axis_list){0});
            seeds[i].recipe.sampler.seed += (uint64_t)i;
            job_start(&jobs[i], star, &seeds[i].recipe, &seeds[i].estimate);
        }
        if (!jobs_run(jobs, CONVERGENCE_SEEDS, study->workers.threads, study->progress, error))
            return false;
        for (int i = 0; i < CONVERGENCE_SEEDS; i++) {
            struct moments moments = moments_in_frame(&jobs[i].moments, star, &study->frame);
            convergence->sampled[step][i] = deviations_from(reference, &moments);
        }
    }
    return true;
}

bool convergence_measure(struct study *study, const struct star *star,
                         const struct method_list *methods, struct method reference,
                         struct convergence *convergence, struct error *error)
{
    *convergence = (struct convergence){0};
    for (int step = 0; step < CONVERGENCE_MOST_STEPS; step++) {
        int64_t samples = llround(pow(10, 1 + step / 2.0));
        if (reference.analytic || samples * 10 <= reference.samples)
            convergence->samples[convergence->step_count++] = samples;
    }
    if (convergence->step_count < 2)
        return usage_failure(error,
                             "%s is too few samples to converge on; choose a larger "
                             "--reference",
                             method_name(reference).text);
    for (size_t m = 0; m < methods->count; m++)
        if (methods->items[m].analytic && !method_equals(methods->items[m], reference))
            method_list_add(&convergence->analytic, methods->items[m]);

    struct method_list all = convergence->analytic;
    struct moments moments[METHODS_MOST], *truth = &moments[method_list_add(&all, reference)];
    if (!star_propagate(study, star, &all, moments, error))
        return false;
    if (truth->flags & FLAG_OUT_OF_RANGE)
        return failure(error,
                       "%s has no result at this parallax fraction; choose another "
                       "--reference",
                       method_name(reference).text);
    for (size_t m = 0; m < convergence->analytic.count; m++)
        convergence->levels[m] = deviations_from(truth, &moments[m]);
    convergence->noise = deviations_of_noise(truth, 1);
    convergence->reference_flags = truth->flags;
    return sample_steps(study, star, truth, convergence, error);
}
