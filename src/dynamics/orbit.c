/* Chooses an integrator and a step for each star, and checks the results. */
#include "dynamics/orbit.h"

#include "astro/flags.h"
#include "base/array.h"
#include "dynamics/plain.h"
#include "dynamics/vector/batch.h"

#include <string.h>

enum { VALUE_COUNT = 3, PROBE_COUNT = 8 };

/* How far the nominal orbit's values may differ between steps, as a share of each value. */
#define DRAW_TOLERANCE 3e-4    /* the aim for draws */
#define PRECISE_TOLERANCE 1e-6 /* the aim for finite differences */
#define FLAG_TOLERANCE 1e-3    /* beyond this, the orbit is unresolved */

/* The change of energy allowed in any one orbit, as a share of kinetic plus binding energy. */
#define ENERGY_TOLERANCE 3e-4

#define LONGEST_PACE 1.0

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

/* Extents and encounters go the same way, and `sun` tells them apart. */
struct job {
    const struct orbit_task *task;
    const struct vector_code *code; /* NULL for the plain kernel */
    const double *sun;              /* NULL for extents */
    double time;                    /* in pc/(km/s) */
};

static struct job job_make(const struct orbit_task *task, const double *sun)
{
    struct job job = {task, NULL, sun, task->time_myr * TIME_PER_MYR};
    for (size_t i = 0; i < COUNT_OF(vector_codes); i++)
        if (strcmp(task->kernel->name, vector_codes[i].kernel) == 0)
            job.code = &vector_codes[i];
    return job;
}

static unsigned run_plain(const struct job *job, const double state[6], double tolerance,
                          double values[VALUE_COUNT])
{
    const struct potential *potential = job->task->potential;
    return job->sun ? plain_encounter(potential, job->sun, state, job->time, tolerance, values)
                    : plain_extents(potential, state, job->time, tolerance, values);
}

/* The caller has set the batch's count, states and paces. */
static void run_batch(const struct job *job, const struct step_choice *choice,
                      struct orbit_batch *batch)
{
    /* Enough for an orbit that stays 20 pc from the centre. */
    const double steps_per_myr = 50, spare_steps = 2000;
    batch->potential = job->task->potential;
    batch->table = pull_table_of(batch->potential);
    batch->sun = job->sun;
    batch->time = job->time;
    batch->max_steps =
        (int)((spare_steps + steps_per_myr * fabs(job->task->time_myr)) / choice->pace);
    if (job->sun)
        job->code->encounters(batch);
    else if (choice->in_doubles)
        job->code->double_extents(batch);
    else
        job->code->float_extents(batch);
}

/* Values below a millionth of their unit count as that much. NaN gives infinity. */
static double relative_gap(double a, double b)
{
    double gap = fabs(a - b) / fmax(fabs(b), 1e-6);
    return isnan(gap) ? INFINITY : gap;
}

/* Follows the nominal orbit with paces from the chosen one down to half of it, and returns how
 * far the results differ. Several paces, unlike two, cannot agree by luck on a chaotic orbit. */
static double probe(const struct job *job, const struct step_choice *choice)
{
    struct orbit_batch batch;
    batch.count = PROBE_COUNT;
    for (int i = 0; i < PROBE_COUNT; i++) {
        batch.pace[i] = choice->pace * (1 - 0.5 * i / (PROBE_COUNT - 1));
        for (int k = 0; k < 6; k++)
            batch.state[k][i] = job->task->nominal[k];
    }
    run_batch(job, choice, &batch);
    double worst = 0;
    for (int i = 0; i < PROBE_COUNT; i++) {
        if (batch.outcome[i] == OUTCOME_OUT_OF_STEPS)
            return NAN;
        for (int k = 0; k < VALUE_COUNT; k++)
            worst = fmax(worst, relative_gap(batch.value[k][i], batch.value[k][PROBE_COUNT - 1]));
    }
    return worst;
}

/* The rungs are tried in order of cost. Below the last in floats, rounding outweighs the step. */
static const struct step_choice rungs[] = {
    {.pace = LONGEST_PACE},
    {.pace = LONGEST_PACE * 0.7},
    {.pace = LONGEST_PACE * 0.5},
    {.pace = LONGEST_PACE * 0.35},
    {.pace = LONGEST_PACE * 0.4, .in_doubles = true},
    {.pace = LONGEST_PACE * 0.25, .in_doubles = true},
    {.pace = LONGEST_PACE * 0.15, .in_doubles = true},
};

static struct step_choice choose_vector_step(const struct job *job)
{
    bool needs_doubles = job->task->precise || job->sun;
    double tolerance = needs_doubles ? PRECISE_TOLERANCE : DRAW_TOLERANCE, gap = INFINITY;
    struct step_choice choice = {0};
    for (size_t i = 0; i < COUNT_OF(rungs) && gap > tolerance; i++) {
        if (needs_doubles && !rungs[i].in_doubles)
            continue;
        choice = rungs[i];
        gap = probe(job, &choice);
    }
    if (gap <= FLAG_TOLERANCE)
        return choice;
    /* No affordable step pins this orbit down, so the draws need not pay for the shortest. */
    if (!needs_doubles)
        choice = rungs[2];
    choice.flags = FLAG_UNRESOLVED_ORBIT;
    return choice;
}

/* The plain integrator controls each step's error, but chaos can still amplify it. */
static struct step_choice check_plain(const struct job *job)
{
    double fine[VALUE_COUNT], coarse[VALUE_COUNT];
    struct step_choice choice = {.pace = LONGEST_PACE, .in_doubles = true};
    run_plain(job, job->task->nominal, PLAIN_TOLERANCE, fine);
    run_plain(job, job->task->nominal, 100 * PLAIN_TOLERANCE, coarse);
    for (int k = 0; k < VALUE_COUNT; k++)
        if (relative_gap(coarse[k], fine[k]) > FLAG_TOLERANCE)
            choice.flags = FLAG_UNRESOLVED_ORBIT;
    return choice;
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

/* Gives the values for one state: those in entry `i` of the batch if they pass the checks, else
 * the plain integrator's. `batch` is NULL for the plain kernel. */
static unsigned settle(const struct job *job, const struct step_choice *choice,
                       const struct orbit_batch *batch, int i, const double state[6],
                       double values[VALUE_COUNT])
{
    double energy = job->sun ? NAN : potential_energy(job->task->potential, state);
    unsigned flags = energy >= 0 ? FLAG_UNBOUND : 0;
    if (!batch)
        return flags | run_plain(job, state, PLAIN_TOLERANCE, values);
    for (int k = 0; k < VALUE_COUNT; k++)
        values[k] = batch->value[k][i];
    if (batch->outcome[i] == OUTCOME_OUT_OF_STEPS)
        return flags | FLAG_UNRESOLVED_ORBIT;
    if (batch->outcome[i] == OUTCOME_OUT_OF_TIME)
        return flags | FLAG_NOT_REACHED;
    if (job->sun || choice->flags || keeps_energy(batch, i, state, energy))
        return flags;
    /* A change of integrator would put a jump between the points of a finite difference. */
    if (job->task->precise)
        return flags | FLAG_UNRESOLVED_ORBIT;
    const double fallback_tolerance = 1e-10;
    return flags | run_plain(job, state, fallback_tolerance, values);
}

static unsigned run_block(const struct job *job, struct step_choice *choice,
                          double *const values[VALUE_COUNT])
{
    int count = job->task->count;
    const double *const *states = job->task->states;
    if (choice->pace == 0)
        *choice = job->code ? choose_vector_step(job) : check_plain(job);
    unsigned flags = choice->flags;
    for (int first = 0; first < count; first += BATCH_SIZE) {
        struct orbit_batch batch;
        batch.count = count - first < BATCH_SIZE ? count - first : BATCH_SIZE;
        for (int i = 0; i < batch.count; i++) {
            batch.pace[i] = choice->pace;
            for (int k = 0; k < 6; k++)
                batch.state[k][i] = states[k][first + i];
        }
        if (job->code)
            run_batch(job, choice, &batch);
        for (int i = 0; i < batch.count; i++) {
            double state[6], found[VALUE_COUNT];
            for (int k = 0; k < 6; k++)
                state[k] = states[k][first + i];
            flags |= settle(job, choice, job->code ? &batch : NULL, i, state, found);
            for (int k = 0; k < VALUE_COUNT; k++)
                values[k][first + i] = found[k];
        }
    }
    return flags;
}

unsigned orbit_extents(const struct orbit_task *task, struct step_choice *choice,
                       double *const extents[EXTENT_COUNT])
{
    struct job job = job_make(task, NULL);
    return run_block(&job, choice, extents);
}

unsigned orbit_encounters(const struct orbit_task *task, struct step_choice *choice,
                          const double sun[6], double *const approaches[APPROACH_COUNT])
{
    struct job job = job_make(task, sun);
    return run_block(&job, choice, approaches);
}
