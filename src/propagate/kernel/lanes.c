/* Samples go a block at a time through three passes: draw, transform, sum. A block stays in the
 * first-level cache, and each pass fits the registers. The build names this copy in LANE_CODE. */
#include "propagate/kernel/lanes.h"

#include "propagate/kernel/normals.h"

#include <string.h>

enum {
    NORMAL_COUNT = 6,
    BLOCK_STEPS = 256 / WIDTH, /* a step is one sample in every lane */
    STEPS_IN_FLOAT = 256       /* how long a sum grows before it is added into a double */
};

struct block {
    floats normal[BLOCK_STEPS][NORMAL_COUNT];
    floats term[BLOCK_STEPS][TERM_COUNT];
};

/* Row i holds term i's sum, then its products with terms 0 to i. The last row holds the speed's
 * sum and squares. */
struct float_sums {
    floats row[TERM_COUNT][1 + TERM_SPEED];
};

/* In one loop, a pair's long chain of dependent steps would stall the processor. In three, it works
 * on several pairs at once. */
INLINE void draw_normals(struct generator *stored, int steps, struct block *block)
{
    struct generator generator = *stored;
    struct reduced uniform[BLOCK_STEPS * NORMAL_COUNT / 2];
    floats(*pair)[2] = (floats(*)[2])block->normal;
    int pairs = steps * NORMAL_COUNT / 2;
    for (int i = 0; i < pairs; i++) {
        uniform[i] = reduce_uniform(generator_next(&generator));
        pair[i][1] = (floats)generator_next(&generator);
    }
    for (int i = 0; i < pairs; i++)
        pair[i][0] = radius_of(uniform[i]);
    for (int i = 0; i < pairs; i++)
        turn_radius(pair[i][0], (words)pair[i][1], &pair[i][0], &pair[i][1]);
    *stored = generator;
}

/* A sample whose deviates are all zero has zero terms, and so adds nothing to any sum. */
static void blank_sample(struct block *block, int step, int lane)
{
    for (int i = 0; i < NORMAL_COUNT; i++)
        block->normal[step][i][lane] = 0;
}

static bool is_blank(const struct block *block, int step, int lane)
{
    for (int i = 0; i < NORMAL_COUNT; i++)
        if (block->normal[step][i][lane] != 0)
            return false;
    return true;
}

static int reject_samples(const struct lane_plan *plan, int steps, struct block *block)
{
    int rejected = 0;
    for (int step = 0; step < steps; step++) {
        for (int lane = 0; lane < WIDTH; lane++) {
            /* NOLINTNEXTLINE(clang-analyzer-core.UndefinedBinaryOperatorResult): all were drawn */
            if (block->normal[step][0][lane] <= plan->redraw_below) {
                blank_sample(block, step, lane);
                rejected++;
            }
        }
    }
    return rejected;
}

INLINE floats correlate(const float *factor_row, int length, const floats *normal)
{
    floats sum = factor_row[0] * normal[0];
    UNROLLED
    for (int i = 1; i < length; i++)
        sum += factor_row[i] * normal[i];
    return sum;
}

/* |μ| − |μ₀|, as a difference of squares over a sum, which does not cancel. */
INLINE floats motion_offset(const struct lane_plan *plan, floats pmra, floats pmdec)
{
    floats east = plan->pmra_to_motion * pmra, north = plan->pmdec_to_motion * pmdec;
    floats squares = east * (plan->twice_pmra + east) + north * (plan->twice_pmdec + north);
    return squares / (floats_sqrt(floats_abs(plan->motion_squared + squares)) + plan->motion);
}

/* Returns the lowest deviate that a parallax got. */
INLINE float transform(const struct lane_plan *restrict plan, int steps,
                       struct block *restrict block)
{
    floats lowest = {0};
    for (int step = 0; step < steps; step++) {
        const floats *normal = block->normal[step];
        floats *term = block->term[step];
        floats over_u = 1 / (1 + plan->fraction * normal[0]);
        floats distance = -normal[0] * over_u;
        floats pmra = correlate(plan->pmra, 2, normal), pmdec = correlate(plan->pmdec, 3, normal);
        floats ra = correlate(plan->ra, 4, normal), dec = correlate(plan->dec, 5, normal);

        lowest = floats_min(lowest, normal[0]);
        term[TERM_DISTANCE] = distance;
        term[TERM_PMRA] = pmra * over_u + plan->tilt_east * ra;
        term[TERM_PMDEC] = pmdec * over_u + plan->tilt_north * dec;
        term[TERM_RA] = ra * over_u;
        term[TERM_DEC] = dec * over_u;
        term[TERM_RV] = normal[5];
        term[TERM_SPEED] = motion_offset(plan, pmra, pmdec) * (plan->speed_by_motion * over_u) +
                           plan->speed_by_distance * distance;
    }
    return floats_least(lowest);
}

INLINE int products_in_row(int row)
{
    return row == TERM_SPEED ? 1 : row + 1;
}

/* Adds the block to rows `first` to `last`, which it holds in registers meanwhile. */
INLINE void sum_rows(const struct block *restrict block, int steps, int first, int last,
                     struct float_sums *restrict stored)
{
    struct float_sums sums;
    UNROLLED
    for (int i = first; i <= last; i++) {
        UNROLLED
        for (int j = 0; j <= products_in_row(i); j++)
            sums.row[i][j] = stored->row[i][j];
    }
    for (int step = 0; step < steps; step++) {
        const floats *term = block->term[step];
        UNROLLED
        for (int i = first; i <= last; i++) {
            sums.row[i][0] += term[i];
            UNROLLED
            for (int j = 0; j < products_in_row(i); j++)
                sums.row[i][1 + j] += term[i] * term[i == TERM_SPEED ? i : j];
        }
    }
    UNROLLED
    for (int i = first; i <= last; i++) {
        UNROLLED
        for (int j = 0; j <= products_in_row(i); j++)
            stored->row[i][j] = sums.row[i][j];
    }
}

INLINE void sum_block(const struct block *block, int steps, struct float_sums *sums)
{
#if SIMD_REGISTERS >= 32
    sum_rows(block, steps, TERM_DISTANCE, TERM_DEC, sums);
#else
    sum_rows(block, steps, TERM_DISTANCE, TERM_PMDEC, sums);
    sum_rows(block, steps, TERM_RA, TERM_DEC, sums);
#endif
    sum_rows(block, steps, TERM_RV, TERM_SPEED, sums);
}

INLINE void add_into_doubles(const struct float_sums *part, struct lane_sums *sums)
{
    for (int i = 0; i < TERM_COUNT; i++)
        sums->first[i] += floats_total(part->row[i][0]);
    for (int i = 0; i < TERM_SPEED; i++)
        for (int j = 0; j <= i; j++)
            sums->products[i][j] += floats_total(part->row[i][1 + j]);
    sums->speed_squares += floats_total(part->row[TERM_SPEED][1]);
}

static void hand_on(const struct block *block, int steps, const struct term_sink *sink)
{
    for (int step = 0; step < steps; step++) {
        for (int lane = 0; lane < WIDTH; lane++) {
            float term[TERM_COUNT];
            for (int i = 0; i < TERM_COUNT; i++)
                term[i] = block->term[step][i][lane];
            if (!is_blank(block, step, lane))
                sink->take(sink->context, term);
        }
    }
}

/* Runs WIDTH lanes for `steps` steps, the last of which uses only `last_lanes` of them. */
static void run_lanes(const struct lane_plan *plan, struct generator *generator, int steps,
                      int last_lanes, const struct term_sink *sink, struct lane_sums *sums)
{
    struct block block;
    struct float_sums part = {0};
    for (int done = 0; done < steps; done += BLOCK_STEPS) {
        bool last = done + BLOCK_STEPS >= steps;
        int count = last ? steps - done : BLOCK_STEPS;
        draw_normals(generator, count, &block);
        for (int lane = last_lanes < 0 ? 0 : last_lanes; last && lane < WIDTH; lane++)
            blank_sample(&block, count - 1, lane);

        float lowest;
        while ((lowest = transform(plan, count, &block)) <= plan->redraw_below)
            sums->rejected += reject_samples(plan, count, &block);
        if (lowest < sums->lowest_normal)
            sums->lowest_normal = lowest;
        sum_block(&block, count, &part);
        if (sink)
            hand_on(&block, count, sink);
    }
    add_into_doubles(&part, sums);
}

static void draw(const struct lane_plan *plan, struct lane_generators *generators, int count,
                 const struct term_sink *sink, struct lane_sums *sums)
{
    for (int first = 0; first < LANE_COUNT; first += WIDTH) {
        words state[GENERATOR_WORDS];
        for (int i = 0; i < GENERATOR_WORDS; i++)
            memcpy(&state[i], &generators->word[i][first], sizeof(words));
        struct generator generator = {state[0], state[1], state[2], state[3]};

        for (int left = count; left > 0; left -= STEPS_IN_FLOAT * LANE_COUNT) {
            int steps = (left + LANE_COUNT - 1) / LANE_COUNT;
            steps = steps < STEPS_IN_FLOAT ? steps : STEPS_IN_FLOAT;
            run_lanes(plan, &generator, steps, left - (steps - 1) * LANE_COUNT - first, sink, sums);
        }

        memcpy(state, &generator, sizeof state);
        for (int i = 0; i < GENERATOR_WORDS; i++)
            memcpy(&generators->word[i][first], &state[i], sizeof(words));
    }
}

static void normal_pair(uint32_t radius_bits, uint32_t angle_bits, float pair[2])
{
    floats first, second;
    turn_radius(radius_of(reduce_uniform((words){0} + radius_bits)), (words){0} + angle_bits,
                &first, &second);
    pair[0] = first[0];
    pair[1] = second[0];
}

const struct lane_code LANE_CODE = {draw, normal_pair};
