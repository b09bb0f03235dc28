#include "study/compare/answer.h"

#include "study/compare/judge.h"

unsigned answer_flags(const struct run *run, struct answer answer)
{
    return run->axes.count ? answer.estimate->flags : answer.moments->flags;
}

bool answer_is_complete(const struct run *run, const struct star *star, struct answer answer)
{
    return run->axes.count ? estimate_is_complete(answer.estimate, &run->axes, star)
                           : !isnan(answer.moments->mean[OUTPUT_X]);
}

static void keep_for_axis(const struct run *run, size_t axis, struct accuracy accuracy, double *of)
{
    of[axis] = accuracy.mean;
    of[run->axes.count + axis] = accuracy.error;
}

static void keep_from_origin(struct deviations deviations, double *of)
{
    for (int q = 0; q < QUANTITY_COUNT; q++)
        of[q] = deviations.of[q];
}

static void keep_from_sun(struct deviations deviations, double *of)
{
    of[QUANTITY_DR_FROM_SUN] = deviations.of[QUANTITY_DR];
    of[QUANTITY_DV_FROM_SUN] = deviations.of[QUANTITY_DV];
}

void answer_deviations(const struct run *run, const struct frame *frame, struct answer reference,
                       struct answer result, double *of)
{
    for (size_t k = 0; k < run->axes.count; k++) {
        double offset =
            axis_offset(run->axes.items[k], result.estimate->mean[k], reference.estimate->mean[k]);
        keep_for_axis(run, k,
                      accuracy_on_axis(offset, estimate_sigma(result.estimate, k),
                                       estimate_sigma(reference.estimate, k)),
                      of);
    }
    if (run->axes.count)
        return;
    keep_from_origin(deviations_from(reference.moments, result.moments), of);
    if (frame->kind == FRAME_GALACTOCENTRIC)
        keep_from_sun(deviations_from_sun(reference.moments, result.moments, frame), of);
}

void answer_noise(const struct run *run, const struct frame *frame, struct answer reference,
                  double *of)
{
    double draws = (double)run->reference.samples;
    for (size_t k = 0; k < run->axes.count; k++)
        keep_for_axis(run, k, noise_on_axis(isnan(reference.estimate->mean[k]) ? NAN : draws), of);
    if (run->axes.count)
        return;
    keep_from_origin(deviations_of_noise(reference.moments, draws), of);
    if (frame->kind == FRAME_GALACTOCENTRIC)
        keep_from_sun(deviations_of_noise_from_sun(reference.moments, draws, frame), of);
}
