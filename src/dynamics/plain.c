#include "dynamics/plain.h"

#include "astro/flags.h"

#include <gsl/gsl_errno.h>
#include <gsl/gsl_odeiv2.h>
#include <string.h>

/* An orbit is 6 numbers. An encounter is 12: the Sun, then the star relative to the Sun. */
enum { ONE_BODY = 6, TWO_BODIES = 12, MAX_STEPS = 1000000 };

struct point {
    double y[TWO_BODIES];
};

/* Only GSL's stepper is used. Its drivers can call the error handler, which is not ours. */
struct walk {
    const struct potential *potential;
    gsl_odeiv2_step *stepper;
    int size, attempts;
    double tolerance;
    double time, end;
    double last_step, next_step;
    struct point before, now; /* the ends of the last step */
};

static int rates(double time, const double y[], double rate[], void *context)
{
    (void)time;
    const struct walk *walk = context;
    memcpy(rate, y + 3, 3 * sizeof *y);
    potential_acceleration(walk->potential, y, rate + 3);
    if (walk->size == TWO_BODIES) {
        double star[3] = {y[0] + y[6], y[1] + y[7], y[2] + y[8]};
        memcpy(rate + 6, y + 9, 3 * sizeof *y);
        potential_acceleration(walk->potential, star, rate + 9);
        for (int i = 0; i < 3; i++)
            rate[9 + i] -= rate[3 + i];
    }
    return GSL_SUCCESS;
}

static struct walk walk_begin(const struct potential *potential, const double *start, int size,
                              double end, double tolerance)
{
    struct walk walk = {
        .potential = potential,
        .stepper = gsl_odeiv2_step_alloc(gsl_odeiv2_step_rk8pd, (size_t)size),
        .size = size,
        .tolerance = tolerance,
        .end = end,
        .next_step = 0.01,
    };
    memcpy(walk.now.y, start, (size_t)size * sizeof *start);
    return walk;
}

/* Returns whether the walk got to its end. */
static bool walk_finish(struct walk *walk)
{
    if (walk->stepper)
        gsl_odeiv2_step_free(walk->stepper);
    return walk->time == walk->end;
}

/* Advances `point`, and returns the step's error over what is allowed. */
static double try_step(struct walk *walk, struct point *point, double step)
{
    gsl_odeiv2_system system = {rates, NULL, (size_t)walk->size, walk};
    double slip[TWO_BODIES] = {0}, worst = 0;
    gsl_odeiv2_step_apply(walk->stepper, 0, step, point->y, slip, NULL, NULL, &system);
    for (int i = 0; i < walk->size; i += 3) {
        double share = sqrt(dot3(slip + i, slip + i) / (1 + dot3(point->y + i, point->y + i)));
        worst = share <= worst ? worst : share;
    }
    return worst / walk->tolerance;
}

/* Takes one step of at most `longest`. Returns false at the end, or on giving up. */
static bool walk_on(struct walk *walk, double longest)
{
    while (walk->stepper && walk->time != walk->end && walk->attempts++ < MAX_STEPS) {
        double left = walk->end - walk->time;
        double step = copysign(fmin(fmin(walk->next_step, longest), fabs(left)), left);
        struct point next = walk->now;
        double excess = try_step(walk, &next, step);
        if (isnan(excess))
            return false;
        walk->next_step = fabs(step) * fmax(0.2, fmin(4, 0.8 * pow(excess, -1. / 8)));
        if (excess > 1)
            continue;
        walk->before = walk->now;
        walk->now = next;
        walk->last_step = step;
        walk->time = step == left ? walk->end : walk->time + step;
        return true;
    }
    return false;
}

/* A quantity whose zeros are wanted. */
typedef double event(const struct point *point);

static double radius_turns(const struct point *point)
{
    return dot3(point->y, point->y + 3);
}

static double height_turns(const struct point *point)
{
    return point->y[5];
}

static double distance_turns(const struct point *point)
{
    return dot3(point->y + 6, point->y + 9);
}

/* If `turns` changed sign in the last step, finds where, by the Illinois form of false position.
 * Returns the time since the step's start, or NaN if the sign did not change. */
static double locate(struct walk *walk, event *turns, struct point *found)
{
    double old = 0, new = walk->last_step;
    double at_old = turns(&walk->before), at_new = turns(&walk->now);
    if (at_old == 0 || at_old * at_new > 0)
        return NAN;
    *found = walk->now;
    for (int i = 0; i < 60 && at_new != 0; i++) {
        double change = at_new * (old - new) / (at_new - at_old);
        if (fabs(change) <= 1e-15 * fabs(new))
            break;
        *found = walk->before;
        try_step(walk, found, new + change);
        if (turns(found) * at_new < 0) {
            old = new;
            at_old = at_new;
        } else {
            at_old /= 2;
        }
        new += change;
        at_new = turns(found);
    }
    return new;
}

static void widen(double extents[EXTENT_COUNT], const struct point *point)
{
    double radius = sqrt(dot3(point->y, point->y));
    extents[EXTENT_PERI] = fmin(extents[EXTENT_PERI], radius);
    extents[EXTENT_APO] = fmax(extents[EXTENT_APO], radius);
    extents[EXTENT_ZMAX] = fmax(extents[EXTENT_ZMAX], fabs(point->y[2]));
}

unsigned plain_extents(const struct potential *potential, const double state[6], double time,
                       double tolerance, double extents[EXTENT_COUNT])
{
    struct walk walk = walk_begin(potential, state, ONE_BODY, time, tolerance);
    extents[EXTENT_PERI] = extents[EXTENT_APO] = extents[EXTENT_ZMAX] = NAN;
    widen(extents, &walk.now);
    while (walk_on(&walk, INFINITY)) {
        struct point turn = walk.now;
        widen(extents, &walk.now);
        if (!isnan(locate(&walk, radius_turns, &turn)))
            widen(extents, &turn);
        if (!isnan(locate(&walk, height_turns, &turn)))
            widen(extents, &turn);
    }
    return walk_finish(&walk) ? 0 : FLAG_UNRESOLVED_ORBIT;
}

unsigned plain_encounter(const struct potential *potential, const double sun[6],
                         const double state[6], double time, double tolerance,
                         double approach[APPROACH_COUNT])
{
    struct point closest;
    for (int i = 0; i < 6; i++) {
        closest.y[i] = sun[i];
        closest.y[6 + i] = state[i] - sun[i];
    }
    double receding = distance_turns(&closest);
    struct walk walk =
        walk_begin(potential, closest.y, TWO_BODIES, copysign(time, -receding), tolerance);
    double when = receding == 0 ? 0 : NAN;
    while (isnan(when) && walk_on(&walk, INFINITY))
        when = walk.time - walk.last_step + locate(&walk, distance_turns, &closest);
    bool at_end = walk_finish(&walk);
    unsigned flags = 0;
    if (isnan(when)) {
        flags = at_end ? FLAG_NOT_REACHED : FLAG_UNRESOLVED_ORBIT;
        when = walk.time;
        closest = walk.now;
    }
    approach[APPROACH_TIME] = when / TIME_PER_MYR;
    approach[APPROACH_DISTANCE] = sqrt(dot3(closest.y + 6, closest.y + 6));
    approach[APPROACH_SPEED] = sqrt(dot3(closest.y + 9, closest.y + 9));
    return flags;
}

bool plain_trace(const struct potential *potential, const double state[6], double time,
                 void (*visit)(void *context, const double position[3]), void *context)
{
    const double tolerance = 1e-10, radians_per_step = 0.04;
    struct walk walk = walk_begin(potential, state, ONE_BODY, time, tolerance);
    const double *position = walk.now.y, *velocity = walk.now.y + 3;
    double longest;
    do {
        visit(context, position);
        double crossing = sqrt((1 + dot3(position, position)) / dot3(velocity, velocity));
        longest = fmin(radians_per_step * crossing, fabs(time) / 200);
    } while (walk_on(&walk, longest));
    return walk_finish(&walk);
}
