/* One step of a vector of orbits, in floats or in doubles. */
#pragma once

#include "dynamics/vector/batch.h"
#include "dynamics/vector/reals.h"

/* Vectors that advance together. One alone would wait on its square roots and divisions. */
enum { INTERLEAVED = 4 };

/* A potential's constants, in every lane. */
struct gravity {
    const real (*cells)[4];
    int disc_count;
    reals height2, gm[MAX_DISCS], length[MAX_DISCS];
};

/* The acceleration is −(pull x, pull y, vertical_pull z). */
struct bodies {
    reals position[3], velocity[3];
    reals pull, vertical_pull;
    reals step; /* the next one; 0 in a lane that has finished */
};

INLINE struct gravity gravity_of(const struct orbit_batch *batch)
{
    const struct potential *potential = batch->potential;
    struct gravity gravity = {
        .cells = batch->table->TABLE_CELLS,
        .disc_count = potential->disc_count,
        .height2 = reals_all(potential->disc_height_pc * potential->disc_height_pc),
    };
    for (int i = 0; i < potential->disc_count; i++) {
        gravity.gm[i] = reals_all(potential->discs[i].gm);
        gravity.length[i] = reals_all(potential->discs[i].length_pc);
    }
    return gravity;
}

/* One vector of a batch's column. Lanes beyond the batch's end repeat its last entry. */
INLINE reals batch_load(const struct orbit_batch *batch, const double *column, int first)
{
    reals x = {0};
    for (int lane = 0; lane < LANES; lane++)
        x[lane] = (real)column[first + lane < batch->count ? first + lane : batch->count - 1];
    return x;
}

INLINE void batch_store(double *column, int first, reals x)
{
    for (int lane = 0; lane < LANES; lane++)
        column[first + lane] = x[lane];
}

INLINE reals sphere_pull(const struct gravity *gravity, reals radius2)
{
    const int place_bits = FRACTION_BITS - CELL_BITS;
    const real_bits one = 1, first = (real_bits)(EXPONENT_BIAS + FIRST_OCTAVE) << FRACTION_BITS;
    /* The order of the arguments sends NaN into the table too. */
    radius2 = reals_max(radius2, reals_all(ldexp(1, FIRST_OCTAVE)));
    radius2 = reals_min(radius2, reals_all(ldexp(0.999, FIRST_OCTAVE + OCTAVE_COUNT)));
    masks bits = (masks)radius2 - first;
    masks fraction = (bits & ((one << place_bits) - 1)) << CELL_BITS;
    reals place = (reals)(fraction | (masks)reals_all(1)) - 1, cubic[4];
    reals_gather(gravity->cells, bits >> place_bits, cubic);
    return cubic[0] + place * (cubic[1] + place * (cubic[2] + place * cubic[3]));
}

/* As potential_acceleration(). */
INLINE void feel_gravity(const struct gravity *gravity, struct bodies *bodies)
{
    const reals *p = bodies->position;
    reals across2 = p[0] * p[0] + p[1] * p[1], z2 = p[2] * p[2];
    reals height = reals_sqrt(z2 + gravity->height2);
    reals pull = sphere_pull(gravity, across2 + z2), extra_vertical = {0};
    for (int i = 0; i < gravity->disc_count; i++) {
        reals reach = gravity->length[i] + height, distance2 = across2 + reach * reach;
        reals disc_pull = gravity->gm[i] / (distance2 * reals_sqrt(distance2));
        pull += disc_pull;
        extra_vertical += disc_pull * gravity->length[i];
    }
    bodies->pull = pull;
    bodies->vertical_pull = pull + extra_vertical / height;
}

INLINE void bodies_acceleration(const struct bodies *bodies, reals acceleration[3])
{
    acceleration[0] = -bodies->pull * bodies->position[0];
    acceleration[1] = -bodies->pull * bodies->position[1];
    acceleration[2] = -bodies->vertical_pull * bodies->position[2];
}

INLINE void bodies_load(const struct gravity *gravity, const struct orbit_batch *batch, int first,
                        struct bodies *bodies)
{
    for (int i = 0; i < 3; i++) {
        bodies->position[i] = batch_load(batch, batch->state[i], first);
        bodies->velocity[i] = batch_load(batch, batch->state[3 + i], first);
    }
    feel_gravity(gravity, bodies);
}

/* The time in which the force can change much. It combines the rates of passing the centre, of
 * crossing the disc and of oscillating about the plane, so a step shorter than it cannot jump
 * over the centre or the disc. It is smooth, and so are results as functions of the state. */
INLINE reals time_scale(const struct gravity *gravity, const struct bodies *bodies)
{
    const real core2 = (real)1e-4; /* pc²: lets an orbit through the very centre go on */
    const real passing_weight = 4, crossing_weight = 2, least_rate2 = (real)1e-12;
    const reals *p = bodies->position, *v = bodies->velocity;
    reals passing2 = reals_dot(v, v) / (reals_dot(p, p) + core2);
    reals crossing2 = v[2] * v[2] / (p[2] * p[2] + gravity->height2);
    return 1 / reals_sqrt(passing_weight * passing2 + crossing_weight * crossing2 +
                          bodies->vertical_pull + least_rate2);
}

INLINE void kick(struct bodies *bodies, real share)
{
    reals time = bodies->step * share, across = time * bodies->pull;
    bodies->velocity[0] -= across * bodies->position[0];
    bodies->velocity[1] -= across * bodies->position[1];
    bodies->velocity[2] -= time * bodies->vertical_pull * bodies->position[2];
}

/* The sixth-order Runge-Kutta-Nyström splitting SRKN₁₁ᵇ of Blanes & Moan 2002, J. Comput. Appl.
 * Math. 142, 313. It is symmetric, and each list adds up to 1. */
enum { STAGE_COUNT = 11 };
static const double kicks[STAGE_COUNT + 1] = {
    0.0414649985182624,  0.198128671918067,   -0.0400061921041533, 0.0752539843015807,
    -0.0115113874206879, 0.2366699247869311,  0.2366699247869311,  -0.0115113874206879,
    0.0752539843015807,  -0.0400061921041533, 0.198128671918067,   0.0414649985182624,
};
static const double drifts[STAGE_COUNT] = {
    0.123229775946271,  0.290553797799558, -0.127049212625417, -0.246331761062075,
    0.357208872795928,  0.20477705429147,  0.357208872795928,  -0.246331761062075,
    -0.127049212625417, 0.290553797799558, 0.123229775946271,
};

/* Advances `count` vectors, each lane by its own step. */
INLINE void take_step(const struct gravity *gravity, struct bodies *vectors, int count)
{
    for (int stage = 0; stage < STAGE_COUNT; stage++) {
        for (struct bodies *bodies = vectors; bodies < vectors + count; bodies++) {
            kick(bodies, (real)kicks[stage]);
            reals time = bodies->step * (real)drifts[stage];
            UNROLLED
            for (int i = 0; i < 3; i++)
                bodies->position[i] += time * bodies->velocity[i];
        }
        for (struct bodies *bodies = vectors; bodies < vectors + count; bodies++)
            feel_gravity(gravity, bodies);
    }
    for (struct bodies *bodies = vectors; bodies < vectors + count; bodies++)
        kick(bodies, (real)kicks[STAGE_COUNT]);
}
