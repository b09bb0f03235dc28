/* The extents of a batch of orbits, in floats or in doubles. No path is stored: turning points are
 * found within each step, from the quintic that matches two derivatives at both of its ends. */
#pragma once

#include "dynamics/vector/stepper.h"

/* A quantity and its first two derivatives with time. */
struct curve {
    reals value, rate, bend;
};

/* What one vector of orbits has done so far. */
struct record {
    reals pace, time_left;
    struct curve radius2, height; /* at the end of the last step */
    reals least_radius2, most_radius2, most_height;
};

INLINE struct curve radius2_curve(const struct bodies *bodies)
{
    const reals *p = bodies->position, *v = bodies->velocity;
    reals acceleration[3];
    bodies_acceleration(bodies, acceleration);
    return (struct curve){reals_dot(p, p), 2 * reals_dot(p, v),
                          2 * (reals_dot(v, v) + reals_dot(p, acceleration))};
}

INLINE struct curve height_curve(const struct bodies *bodies)
{
    reals z = bodies->position[2];
    return (struct curve){z, bodies->velocity[2], -bodies->vertical_pull * z};
}

/* The value where the rate changes sign during the step. Other lanes get the value at its end. */
INLINE reals turning_value(struct curve from, struct curve to, reals step)
{
    masks turns = (masks)(from.rate * to.rate < 0);
    if (!masks_any(turns))
        return to.value;
    /* c1 to c5 multiply the powers of s, which runs from 0 to 1 over the step. */
    reals c1 = step * from.rate, c2 = step * step * from.bend / 2;
    reals value_gap = to.value - from.value - c1 - c2;
    reals rate_gap = step * to.rate - c1 - 2 * c2;
    reals bend_gap = step * step * to.bend / 2 - c2;
    reals c3 = 10 * value_gap - 4 * rate_gap + bend_gap;
    reals c4 = -15 * value_gap + 7 * rate_gap - 2 * bend_gap;
    reals c5 = 6 * value_gap - 3 * rate_gap + bend_gap;
    reals s = from.rate / (from.rate - to.rate);
    for (int newton = 0; newton < 2; newton++) {
        reals rate = c1 + s * (2 * c2 + s * (3 * c3 + s * (4 * c4 + s * 5 * c5)));
        reals bend = 2 * c2 + s * (6 * c3 + s * (12 * c4 + s * 20 * c5));
        s = reals_min(reals_max(s - rate / bend, reals_all(0)), reals_all(1));
    }
    reals value = from.value + s * (c1 + s * (c2 + s * (c3 + s * (c4 + s * c5))));
    return reals_pick(turns, value, to.value);
}

INLINE void record_step(struct record *record, const struct bodies *bodies)
{
    struct curve radius2 = radius2_curve(bodies), height = height_curve(bodies);
    reals turn = turning_value(record->radius2, radius2, bodies->step);
    record->least_radius2 = reals_min(record->least_radius2, reals_min(turn, radius2.value));
    record->most_radius2 = reals_max(record->most_radius2, reals_max(turn, radius2.value));
    turn = reals_abs(turning_value(record->height, height, bodies->step));
    record->most_height = reals_max(record->most_height, reals_max(turn, reals_abs(height.value)));
    record->radius2 = radius2;
    record->height = height;
}

INLINE struct record record_begin(const struct orbit_batch *batch, int first,
                                  const struct bodies *bodies)
{
    struct record record = {
        .pace = batch_load(batch, batch->pace, first),
        .time_left = reals_all(fabs(batch->time)),
        .radius2 = radius2_curve(bodies),
        .height = height_curve(bodies),
        .most_height = reals_abs(bodies->position[2]),
    };
    record.least_radius2 = record.most_radius2 = record.radius2.value;
    return record;
}

INLINE void record_store(struct orbit_batch *batch, int first, const struct record *record,
                         const struct bodies *bodies)
{
    reals peri = reals_sqrt(reals_max(reals_all(0), record->least_radius2));
    batch_store(batch->value[EXTENT_PERI], first, peri);
    batch_store(batch->value[EXTENT_APO], first, reals_sqrt(record->most_radius2));
    batch_store(batch->value[EXTENT_ZMAX], first, record->most_height);
    for (int i = 0; i < 3; i++) {
        batch_store(batch->state[i], first, bodies->position[i]);
        batch_store(batch->state[3 + i], first, bodies->velocity[i]);
    }
    for (int lane = 0; lane < LANES; lane++)
        batch->outcome[first + lane] =
            record->time_left[lane] == 0 ? OUTCOME_DONE : OUTCOME_OUT_OF_STEPS;
}

/* Follows `count` vectors of the batch, from its entry `first` on. */
INLINE void follow_vectors(struct orbit_batch *batch, const struct gravity *gravity, int first,
                           int count)
{
    struct bodies bodies[INTERLEAVED];
    struct record records[INTERLEAVED];
    for (int i = 0; i < count; i++) {
        bodies_load(gravity, batch, first + i * LANES, &bodies[i]);
        records[i] = record_begin(batch, first + i * LANES, &bodies[i]);
    }
    real direction = batch->time < 0 ? -1 : 1;
    masks moving = ~(masks){0};
    for (int steps = 0; steps < batch->max_steps && masks_any(moving); steps++) {
        moving = (masks){0};
        for (int i = 0; i < count; i++) {
            reals step = records[i].pace * time_scale(gravity, &bodies[i]);
            step = reals_min(step, records[i].time_left);
            records[i].time_left -= step;
            bodies[i].step = direction * step;
            moving |= (masks)(records[i].time_left > 0);
        }
        take_step(gravity, bodies, count);
        for (int i = 0; i < count; i++)
            record_step(&records[i], &bodies[i]);
    }
    for (int i = 0; i < count; i++)
        record_store(batch, first + i * LANES, &records[i], &bodies[i]);
}

INLINE void follow_extents(struct orbit_batch *batch)
{
    struct gravity gravity = gravity_of(batch);
    for (int first = 0; first < batch->count; first += INTERLEAVED * LANES) {
        int left = (batch->count - first + LANES - 1) / LANES;
        follow_vectors(batch, &gravity, first, left < INTERLEAVED ? left : INTERLEAVED);
    }
}
