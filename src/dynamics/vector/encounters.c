/* Closest approaches to the Sun. Floats cannot hold 0.01 pc beside 8,000, so this is in doubles.
 * Each lane moves its own copy of the Sun with the star's steps, so their errors largely cancel. */
#define IN_DOUBLES
#include "dynamics/vector/stepper.h"

enum { STAR, SUN, BODY_COUNT };

/* The search for a zero of Δx·Δv. Times count from now, in the direction of the search. */
struct search {
    reals direction, pace;
    reals time;
    reals before, after; /* the zero lies between these; `after` starts infinite */
    masks found, out_of_time;
};

/* The star relative to the Sun. */
struct offset {
    reals position[3], velocity[3], acceleration[3];
};

INLINE struct offset offset_of(const struct bodies bodies[BODY_COUNT])
{
    struct offset offset;
    reals of_sun[3];
    bodies_acceleration(&bodies[STAR], offset.acceleration);
    bodies_acceleration(&bodies[SUN], of_sun);
    for (int i = 0; i < 3; i++) {
        offset.position[i] = bodies[STAR].position[i] - bodies[SUN].position[i];
        offset.velocity[i] = bodies[STAR].velocity[i] - bodies[SUN].velocity[i];
        offset.acceleration[i] -= of_sun[i];
    }
    return offset;
}

/* Newton's step where it is safe; otherwise a full step onward or, once past the zero, bisection.
 * Newton's method doubles its digits, so a step below `settled` is the last that is needed. */
INLINE reals next_step(struct search *search, const struct offset *offset, reals longest,
                       double end)
{
    const double settled = 1e-7;
    reals time = search->time;
    reals receding = search->direction * reals_dot(offset->position, offset->velocity);
    reals slope = reals_dot(offset->velocity, offset->velocity) +
                  reals_dot(offset->position, offset->acceleration);
    masks past = (masks)(receding > 0);
    search->before = reals_pick(past, search->before, time);
    search->after = reals_pick(past, time, search->after);
    reals newton = time - receding / slope;
    masks safe = (masks)(newton >= search->before) & (masks)(newton <= search->after);
    reals target = reals_pick(safe, newton, (search->before + search->after) / 2);
    target = reals_pick((masks)(receding == 0), time, target);

    masks stopped = search->found | search->out_of_time;
    search->out_of_time |= ~stopped & (masks)(time == end) & (masks)(receding < 0);
    stopped |= search->out_of_time;
    search->found |= ~stopped & (masks)(reals_abs(target - time) < settled);
    target = reals_min(reals_min(target, time + longest), reals_all(end));
    search->time = reals_pick(stopped, time, target);
    return search->direction * (search->time - time);
}

static void search_vector(struct orbit_batch *batch, const struct gravity *gravity, int first)
{
    struct bodies bodies[BODY_COUNT];
    bodies_load(gravity, batch, first, &bodies[STAR]);
    for (int i = 0; i < 3; i++) {
        bodies[SUN].position[i] = reals_all(batch->sun[i]);
        bodies[SUN].velocity[i] = reals_all(batch->sun[3 + i]);
    }
    feel_gravity(gravity, &bodies[SUN]);
    struct offset offset = offset_of(bodies);
    masks receding = (masks)(reals_dot(offset.position, offset.velocity) > 0);
    struct search search = {
        .direction = reals_pick(receding, reals_all(-1), reals_all(1)),
        .pace = batch_load(batch, batch->pace, first),
        .after = reals_all(INFINITY),
    };
    for (int i = 0; i < batch->max_steps && masks_any(~(search.found | search.out_of_time)); i++) {
        reals scale =
            reals_min(time_scale(gravity, &bodies[STAR]), time_scale(gravity, &bodies[SUN]));
        bodies[STAR].step = bodies[SUN].step =
            next_step(&search, &offset, search.pace * scale, fabs(batch->time));
        take_step(gravity, bodies, BODY_COUNT);
        offset = offset_of(bodies);
    }
    batch_store(batch->value[APPROACH_TIME], first, search.direction * search.time / TIME_PER_MYR);
    batch_store(batch->value[APPROACH_DISTANCE], first,
                reals_sqrt(reals_dot(offset.position, offset.position)));
    batch_store(batch->value[APPROACH_SPEED], first,
                reals_sqrt(reals_dot(offset.velocity, offset.velocity)));
    for (int lane = 0; lane < LANES; lane++) {
        enum outcome failure =
            search.out_of_time[lane] ? OUTCOME_OUT_OF_TIME : OUTCOME_OUT_OF_STEPS;
        batch->outcome[first + lane] = search.found[lane] ? OUTCOME_DONE : failure;
    }
}

void IN_THIS_SET(encounters)(struct orbit_batch *batch)
{
    struct gravity gravity = gravity_of(batch);
    for (int first = 0; first < batch->count; first += LANES)
        search_vector(batch, &gravity, first);
}
