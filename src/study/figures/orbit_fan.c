#include "study/figures/orbit_fan.h"

#include "base/array.h"
#include "dynamics/plain.h"
#include "study/draws.h"

#include <string.h>

/* Once the fan has this many positions, it takes no more draws than the least. */
enum { ENOUGH_POSITIONS = 50000, FAN_DRAWS_LEAST = 3 };

static void keep_position(void *context, const double position[3])
{
    struct orbit_fan *fan = context;
    double(*positions)[3] = array_reserve(fan->positions_pc, &fan->position_capacity,
                                          fan->position_count + 1, sizeof *positions);
    fan->failed |= !positions;
    if (positions) {
        fan->positions_pc = positions;
        memcpy(positions[fan->position_count++], position, sizeof *positions);
    }
}

static bool add_path(const struct study *study, const double *state, struct orbit_fan *fan,
                     struct error *error)
{
    struct orbit_path *path = &fan->paths[fan->path_count++];
    path->first = fan->position_count;
    path->is_whole = plain_trace(study->galaxy.potential, state,
                                 study->galaxy.orbit_time_myr * TIME_PER_MYR, keep_position, fan);
    if (fan->position_count == path->first)
        keep_position(fan, state);
    path->count = fan->position_count - path->first;
    return (!fan->failed || memory_failure(error)) &&
           progress_report(study->progress, "tracing orbits", (double)fan->path_count,
                           FAN_DRAWS_MOST + 1, error);
}

bool orbit_fan_trace(const struct study *study, const struct star *star, struct orbit_fan *fan,
                     struct error *error)
{
    struct axis_list axes = axis_list_of_outputs(STATE_COUNT);
    struct frame frame = frame_make(FRAME_GALACTOCENTRIC, &study->galaxy.sun);
    struct sampler sampler = study_sampler(study);
    struct recipe recipe =
        recipe_make(method_monte_carlo(FAN_DRAWS_MOST), &axes, &frame, &study->galaxy, &sampler);
    struct draws draws = {0};
    double state[AXES_MOST];
    estimate_nominal(star, &recipe, state);
    bool ok = draws_take(star, &recipe, 1, study->progress, &draws, error) &&
              add_path(study, state, fan, error);
    for (size_t i = 0;
         ok && i < draws.count && (i < FAN_DRAWS_LEAST || fan->position_count < ENOUGH_POSITIONS);
         i++) {
        for (int k = 0; k < STATE_COUNT; k++)
            state[k] = draws.of[k][i];
        ok = add_path(study, state, fan, error);
    }
    draws_free(&draws);
    return ok;
}

void orbit_fan_free(struct orbit_fan *fan)
{
    free(fan->positions_pc);
    *fan = (struct orbit_fan){0};
}
