#include "study/star/inspection.h"

#include "study/batch.h"

bool inspection_run(struct study *study, struct method reference, struct inspection *inspection,
                    struct error *error)
{
    inspection->reference = method_list_add(&inspection->methods, reference);
    inspection->frame = study->frame;
    inspection->axes = axis_list_of_outputs(OUTPUT_COUNT);
    for (size_t i = 0; i < inspection->judged.count; i++)
        inspection->places[i] = axis_list_add(&inspection->axes, inspection->judged.items[i]);
    struct recipe recipes[METHODS_MOST];
    for (size_t m = 0; m < inspection->methods.count; m++)
        recipes[m] = study_recipe(study, inspection->methods.items[m], &inspection->axes);
    return star_estimate(study, inspection->star, recipes, inspection->methods.count,
                         inspection->estimates, error);
}

struct deviations inspection_deviations(const struct inspection *inspection, size_t method,
                                        bool from_sun)
{
    const struct estimate *estimates = inspection->estimates;
    struct moments reference = estimate_as_moments(&estimates[inspection->reference], OUTPUT_COUNT);
    struct moments result = estimate_as_moments(&estimates[method], OUTPUT_COUNT);
    return from_sun ? deviations_from_sun(&reference, &result, &inspection->frame)
                    : deviations_from(&reference, &result);
}

struct accuracy inspection_accuracy(const struct inspection *inspection, size_t method,
                                    size_t judged)
{
    const struct estimate *reference = &inspection->estimates[inspection->reference];
    const struct estimate *result = &inspection->estimates[method];
    size_t place = inspection->places[judged];
    return accuracy_on_axis(result->mean[place] - reference->mean[place],
                            estimate_sigma(result, place), estimate_sigma(reference, place));
}
