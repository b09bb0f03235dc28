/* Chooses an integrator and a step for each star, and checks the results. */
#include "dynamics/orbit.h"

#include "astro/flags.h"
#include "base/array.h"
#include "dynamics/plain.h"
#include "dynamics/vector/batch.h"

#include <string.h>

enum { VALUE_COUNT = 3, PROBE_COUNT = 8, REFINEMENTS_MOST = 3 };

/* How far an orbit's values may differ between step sizes, as a share of each value. */
#define DRAW_TOLERANCE 3e-4    /* the aim for draws */
#define PRECISE_TOLERANCE 1e-6 /* the aim for finite differences */
#define FLAG_TOLERANCE 1e-3    /* beyond this, the orbit is unresolved */

/* How far its last position may differ, as a share of the apocentre. Two integrations of a chaotic
 * orbit can share their extents by luck, but not their last position. */
#define END_TOLERANCE 3e-3

/* The change of energy allowed in any one orbit, as a share of kinetic plus binding energy. */
#define ENERGY_TOLERANCE 3e-4

/* An orbit that comes this near the centre may be chaotic, even if the nominal one is not. In
 * trials over 1 Gyr, only those within 700 pc went wrong. Over longer times any orbit may. */
#define CHAOTIC_WITHIN_PC 1200
#define CHAOTIC_AFTER_MYR 2000

struct vector_code {
    const char *kernel;
    batch_function *float_extents, *double_extents, *encounters;
};

static const struct vector_code vector_codes[] = {
#ifdef __x86_64__
    {"avx512", float_extents_avx512, double_extents_avx512, encounters_avx512},
    {"avx2", float_extents_avx2, double_extents_avx2, encounters_avx2},
#endif
    {"baseline", float_extents_baseline, double_extents_baseline, encounters_baseline},
};

/* The work on one block. Extents and encounters go the same way, and `sun` tells them apart. */
struct work {
    const struct orbit_task *task;
    const struct vector_code *code; /* NULL for the plain kernel */
    const double *sun;              /* NULL for extents */
    double time;                    /* in pc/(km/s) */
    double *const *values;
};

static struct work work_make(const struct orbit_task *task, const double *sun,
                             double *const *values)
{
    struct work work = {task, NULL, sun, task->time_myr * TIME_PER_MYR, values};
    for (size_t i = 0; i < COUNT_OF(vector_codes); i++)
        if (strcmp(task->kernel->name, vector_codes[i].kernel) == 0)
            work.code = &vector_codes[i];
    return work;
}

static void get_state(const struct work *work, int n, double state[6])
{
    for (int k = 0; k < 6; k++)
        state[k] = work->task->states[k][n];
}

static bool may_be_chaotic(const struct work *work, int n)
{
    return !work->sun && (work->values[EXTENT_PERI][n] < CHAOTIC_WITHIN_PC ||
                          fabs(work->task->time_myr) > CHAOTIC_AFTER_MYR);
}

/* Values below a millionth of their unit count as that much. NaN gives infinity. */
static double relative_gap(double a, double b)
{
    double gap = fabs(a - b) / fmax(fabs(b), 1e-6);
    return isnan(gap) ? INFINITY : gap;
}

static unsigned run_plain(const struct work *work, const double state[6], double tolerance,
                          double values[VALUE_COUNT])
{
    const struct potential *potential = work->task->potential;
    return work->sun ? plain_encounter(potential, work->sun, state, work->time, tolerance, values)
                     : plain_extents(potential, state, work->time, tolerance, values);
}

/* The plain integrator controls each step's error, but chaos can still amplify it. */
static unsigned follow_plain(const struct work *work)
{
    unsigned flags = 0;
    for (int n = 0; n < work->task->count; n++) {
        double state[6], fine[VALUE_COUNT], coarse[VALUE_COUNT];
        get_state(work, n, state);
        flags |= run_plain(work, state, PLAIN_TOLERANCE, fine);
        for (int k = 0; k < VALUE_COUNT; k++)
            work->values[k][n] = fine[k];
        if (!work->sun && potential_energy(work->task->potential, state) >= 0)
            flags |= FLAG_UNBOUND;
        if ((flags & FLAG_UNRESOLVED_ORBIT) || !may_be_chaotic(work, n))
            continue;
        run_plain(work, state, 100 * PLAIN_TOLERANCE, coarse);
        for (int k = 0; k < VALUE_COUNT; k++)
            if (relative_gap(coarse[k], fine[k]) > FLAG_TOLERANCE)
                flags |= FLAG_UNRESOLVED_ORBIT;
    }
    return flags;
}

static void batch_add(struct orbit_batch *batch, const double state[6], double pace)
{
    for (int k = 0; k < 6; k++)
        batch->state[k][batch->count] = state[k];
    batch->pace[batch->count++] = pace;
}

static void run_batch(const struct work *work, const struct step_choice *choice,
                      struct orbit_batch *batch)
{
    /* Enough for an orbit that stays 20 pc from the centre. */
    const double steps_per_myr = 50, spare_steps = 2000;
    batch->potential = work->task->potential;
    batch->table = pull_table_of(batch->potential);
    batch->sun = work->sun;
    batch->time = work->time;
    batch->max_steps =
        (int)((spare_steps + steps_per_myr * fabs(work->task->time_myr)) / choice->pace);
    if (work->sun)
        work->code->encounters(batch);
    else if (choice->in_doubles)
        work->code->double_extents(batch);
    else
        work->code->float_extents(batch);
}

/* Follows the nominal orbit with paces from the chosen one down to half of it, and returns how
 * far the results differ. NaN if it ran out of steps, which no other pace will cure. */
static double probe(const struct work *work, const struct step_choice *choice)
{
    struct orbit_batch batch;
    batch.count = 0;
    for (int i = 0; i < PROBE_COUNT; i++)
        batch_add(&batch, work->task->nominal, choice->pace * (1 - 0.5 * i / (PROBE_COUNT - 1)));
    run_batch(work, choice, &batch);
    double worst = 0;
    for (int i = 0; i < PROBE_COUNT; i++) {
        if (batch.outcome[i] == OUTCOME_OUT_OF_STEPS)
            return NAN;
        for (int k = 0; k < VALUE_COUNT; k++)
            worst = fmax(worst, relative_gap(batch.value[k][i], batch.value[k][PROBE_COUNT - 1]));
    }
    return worst;
}

/* These are tried in order of cost. Below the last in floats, rounding outweighs the step. */
static const struct step_choice steps[] = {
    {.pace = 1},
    {.pace = 0.7},
    {.pace = 0.5},
    {.pace = 0.4, .in_doubles = true},
    {.pace = 0.25, .in_doubles = true},
    {.pace = 0.15, .in_doubles = true},
};

static bool needs_doubles(const struct work *work)
{
    return work->task->precise || work->sun;
}

static struct step_choice choose_step(const struct work *work)
{
    double tolerance = needs_doubles(work) ? PRECISE_TOLERANCE : DRAW_TOLERANCE, gap = INFINITY;
    struct step_choice choice = {0};
    for (size_t i = 0; i < COUNT_OF(steps) && gap > tolerance; i++) {
        if (needs_doubles(work) && !steps[i].in_doubles)
            continue;
        choice = steps[i];
        gap = probe(work, &choice);
    }
    choice.unresolved = !(gap <= FLAG_TOLERANCE);
    return choice;
}

/* Orbits whose results await confirmation by a shorter step. */
struct doubts {
    int count;
    struct doubt {
        int n;         /* the orbit's place in the block */
        double end[3]; /* its last position so far */
    } items[BATCH_SIZE];
};

static void doubts_add(struct doubts *doubts, int n, const struct orbit_batch *batch, int i)
{
    doubts->items[doubts->count++] =
        (struct doubt){n, {batch->state[0][i], batch->state[1][i], batch->state[2][i]}};
}

static bool is_confirmed(const struct work *work, const struct doubt *doubt,
                         const struct orbit_batch *batch, int i)
{
    double miss[3];
    bool agrees = batch->outcome[i] == OUTCOME_DONE;
    for (int k = 0; k < 3; k++) {
        miss[k] = batch->state[k][i] - doubt->end[k];
        agrees &= relative_gap(work->values[k][doubt->n], batch->value[k][i]) <= FLAG_TOLERANCE;
    }
    return agrees && sqrt(dot3(miss, miss)) <= END_TOLERANCE * batch->value[EXTENT_APO][i];
}

/* Repeats the doubtful orbits with ever shorter steps. False if some never agree. For finite
 * differences it only checks: a change of step would put a jump between their points. */
static bool resolve(const struct work *work, struct step_choice step, struct doubts *doubts)
{
    bool only_checks = work->task->precise;
    for (int round = 0; doubts->count && round < (only_checks ? 1 : REFINEMENTS_MOST); round++) {
        step.pace *= 0.6;
        step.in_doubles |= round > 0;
        struct orbit_batch batch;
        batch.count = 0;
        for (int i = 0; i < doubts->count; i++) {
            double state[6];
            get_state(work, doubts->items[i].n, state);
            batch_add(&batch, state, step.pace);
        }
        run_batch(work, &step, &batch);
        doubts->count = 0;
        for (int i = 0; i < batch.count; i++) {
            struct doubt doubt = doubts->items[i];
            if (!is_confirmed(work, &doubt, &batch, i))
                doubts_add(doubts, doubt.n, &batch, i);
            for (int k = 0; !only_checks && k < VALUE_COUNT; k++)
                work->values[k][doubt.n] = batch.value[k][i];
        }
    }
    return !doubts->count;
}

static bool keeps_energy(const struct orbit_batch *batch, int i, const double start[6],
                         double energy)
{
    double end[6];
    for (int k = 0; k < 6; k++)
        end[k] = batch->state[k][i];
    double scale = dot3(start + 3, start + 3) - energy;
    return fabs(potential_energy(batch->potential, end) - energy) <= ENERGY_TOLERANCE * scale;
}

/* Follows `count` states from the block's `first` on. Returns flags. */
static unsigned follow_batch(const struct work *work, struct step_choice *choice, int first,
                             int count)
{
    /* No affordable step pins a flagged star down, so its draws need not pay for a short one. */
    if (choice->unresolved && !needs_doubles(work))
        *choice = (struct step_choice){.pace = steps[1].pace, .unresolved = true};
    double starts[BATCH_SIZE][6];
    struct orbit_batch batch;
    batch.count = 0;
    for (int i = 0; i < count; i++) {
        get_state(work, first + i, starts[i]);
        batch_add(&batch, starts[i], choice->pace);
    }
    run_batch(work, choice, &batch);

    unsigned flags = 0;
    struct doubts doubts;
    doubts.count = 0;
    for (int i = 0; i < count; i++) {
        for (int k = 0; k < VALUE_COUNT; k++)
            work->values[k][first + i] = batch.value[k][i];
        choice->unresolved |= batch.outcome[i] == OUTCOME_OUT_OF_STEPS;
        flags |= batch.outcome[i] == OUTCOME_OUT_OF_TIME ? FLAG_NOT_REACHED : 0;
        if (work->sun)
            continue;
        double energy = potential_energy(batch.potential, starts[i]);
        flags |= energy >= 0 ? FLAG_UNBOUND : 0;
        /* Once a star is flagged, it is enough that each draw is a possible orbit. */
        if (batch.outcome[i] == OUTCOME_DONE &&
            (!keeps_energy(&batch, i, starts[i], energy) ||
             (!choice->unresolved && may_be_chaotic(work, first + i))))
            doubts_add(&doubts, first + i, &batch, i);
    }
    choice->unresolved |= !resolve(work, *choice, &doubts);
    return flags;
}

static unsigned follow(const struct work *work, struct step_choice *choice)
{
    if (!work->code)
        return follow_plain(work);
    if (choice->pace == 0)
        *choice = choose_step(work);
    unsigned flags = 0;
    for (int first = 0, left = work->task->count; left > 0; first += BATCH_SIZE, left -= BATCH_SIZE)
        flags |= follow_batch(work, choice, first, left < BATCH_SIZE ? left : BATCH_SIZE);
    return flags | (choice->unresolved ? FLAG_UNRESOLVED_ORBIT : 0);
}

unsigned orbit_extents(const struct orbit_task *task, struct step_choice *choice,
                       double *const extents[EXTENT_COUNT])
{
    struct work work = work_make(task, NULL, extents);
    return follow(&work, choice);
}

unsigned orbit_encounters(const struct orbit_task *task, struct step_choice *choice,
                          const double sun[6], double *const approaches[APPROACH_COUNT])
{
    struct work work = work_make(task, sun, approaches);
    return follow(&work, choice);
}
