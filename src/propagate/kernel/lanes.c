/* Samples go a block at a time through three passes: draw, transform, sum. A block stays in the
 * first-level cache. The loops are short enough to fit the registers, and for the processor to work
 * on several vectors at once. The build names this copy in LANE_CODE. */
#include "propagate/kernel/lanes.h"

#include "propagate/kernel/normals.h"
#include "propagate/kernel/reshape.h"

#include <string.h>

/* A pass that is not inlined has all the registers to itself. */
#define PASS static __attribute__((noinline))

enum {
    NORMAL_COUNT = 6,
    PARTS = LANE_COUNT / WIDTH, /* the vectors that hold one sample for every lane */
    BLOCK_VECTORS = BLOCK_DRAWS / WIDTH,
    SAMPLES_IN_FLOAT = 256 * WIDTH /* how long a sum grows before it is added into a double */
};

/* Sample n is element n % WIDTH of vector n / WIDTH. */
struct block {
    floats normal[BLOCK_VECTORS][NORMAL_COUNT];
    floats term[BLOCK_VECTORS][TERM_COUNT];
};

/* Row i holds term i's sum, then its products with terms 0 to i. The last row holds the speed's
 * sum and squares. */
struct float_sums {
    floats row[TERM_COUNT][1 + TERM_SPEED];
};

/* Box–Muller takes three steps, in place. Each step works on slots `slot` and `slot + 1` of one
 * sample for every lane. They hold first a uniform and an angle's raw bits, then a radius and those
 * bits, then two normals. */
INLINE void draw_bits(struct generator generator[PARTS], floats (*normal)[NORMAL_COUNT], int slot)
{
    UNROLLED
    for (int part = 0; part < PARTS; part++) {
        normal[part][slot] = uniform_of(generator_next(&generator[part]));
        normal[part][slot + 1] = (floats)generator_next(&generator[part]);
    }
}

#ifdef __AVX512F__
INLINE void find_radii(floats (*normal)[NORMAL_COUNT], int slot)
{
    UNROLLED
    for (int part = 0; part < PARTS; part++)
        normal[part][slot] = radius_of(normal[part][slot]);
}

INLINE void turn_radii(floats (*normal)[NORMAL_COUNT], int slot)
{
    UNROLLED
    for (int part = 0; part < PARTS; part++) {
        floats *pair = &normal[part][slot];
        turn_radius(pair[0], (words)pair[1], &pair[0], &pair[1]);
    }
}

/* One loop holds all three steps, each on the samples that the step before had last time round. The
 * processor then has polynomials to work on while a generator waits for its own last result. */
PASS void draw_normals(struct generator stored[PARTS], int vectors, struct block *block)
{
    struct generator generator[PARTS];
    memcpy(generator, stored, sizeof generator);
    for (long v = 0; v < vectors + 2 * PARTS; v += PARTS) {
        for (int slot = 0; slot < NORMAL_COUNT; slot += 2) {
            if (v < vectors)
                draw_bits(generator, &block->normal[v], slot);
            if (v > 0 && v <= vectors)
                find_radii(&block->normal[v - PARTS], slot);
            if (v > PARTS)
                turn_radii(&block->normal[v - PARTS - PARTS], slot);
        }
    }
    memcpy(stored, generator, sizeof generator);
}
#else
PASS void draw_block_bits(struct generator stored[PARTS], int vectors, struct block *block)
{
    struct generator generator[PARTS];
    memcpy(generator, stored, sizeof generator);
    for (long v = 0; v < vectors; v += PARTS) {
        UNROLLED
        for (int slot = 0; slot < NORMAL_COUNT; slot += 2)
            draw_bits(generator, &block->normal[v], slot);
    }
    memcpy(stored, generator, sizeof generator);
}

PASS void square_radii(int vectors, struct block *block)
{
    for (long v = 0; v < vectors; v++) {
        UNROLLED
        for (int slot = 0; slot < NORMAL_COUNT; slot += 2)
            block->normal[v][slot] = squared_radius_of(block->normal[v][slot]);
    }
}

PASS void turn_block(int vectors, struct block *block)
{
    for (long v = 0; v < vectors; v++) {
        UNROLLED
        for (int slot = 0; slot < NORMAL_COUNT; slot += 2) {
            floats *pair = &block->normal[v][slot];
            turn_radius(floats_sqrt(pair[0]), (words)pair[1], &pair[0], &pair[1]);
        }
    }
}

/* With narrower vectors, three plain loops are faster than one. The square root goes into the last,
 * where it overlaps the sine and cosine. */
INLINE void draw_normals(struct generator stored[PARTS], int vectors, struct block *block)
{
    draw_block_bits(stored, vectors, block);
    square_radii(vectors, block);
    turn_block(vectors, block);
}
#endif

/* A sample whose deviates are all zero has zero terms, and so adds nothing to any sum. */
static void blank_sample(struct block *block, int n)
{
    for (int i = 0; i < NORMAL_COUNT; i++)
        block->normal[n / WIDTH][i][n % WIDTH] = 0;
}

static bool is_blank(const struct block *block, int n)
{
    for (int i = 0; i < NORMAL_COUNT; i++)
        if (block->normal[n / WIDTH][i][n % WIDTH] != 0)
            return false;
    return true;
}

static int reject_samples(const struct lane_plan *plan, int count, struct block *block)
{
    int rejected = 0;
    for (int n = 0; n < count; n++) {
        /* NOLINTNEXTLINE(clang-analyzer-core.UndefinedBinaryOperatorResult): all were drawn */
        if (block->normal[n / WIDTH][0][n % WIDTH] <= plan->redraw_below) {
            blank_sample(block, n);
            rejected++;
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

/* |μ|² − |μ₀|², in a form that does not cancel. */
INLINE floats motion_squares(const struct lane_plan *plan, floats pmra, floats pmdec)
{
    return pmra * (plan->by_pmra[0] + plan->by_pmra[1] * pmra) +
           pmdec * (plan->by_pmdec[0] + plan->by_pmdec[1] * pmdec);
}

/* |μ| − |μ₀| */
INLINE floats motion_offset(const struct lane_plan *plan, floats squares)
{
    return squares / (floats_sqrt(floats_abs(plan->motion_squared + squares)) + plan->motion);
}

/* Returns the lowest deviate that a parallax got. */
PASS float transform(const struct lane_plan *restrict plan, int vectors,
                     struct block *restrict block)
{
    floats lowest = {0}, over_u[BLOCK_VECTORS], squares[BLOCK_VECTORS];
    for (int v = 0; v < vectors; v++) {
        const floats *normal = block->normal[v];
        floats *term = block->term[v];
        lowest = floats_min(lowest, normal[0]);
        over_u[v] = 1 / (1 + plan->fraction * normal[0]);
        term[TERM_PMRA] = correlate(plan->pmra, 2, normal);
        term[TERM_PMDEC] = correlate(plan->pmdec, 3, normal);
        squares[v] = motion_squares(plan, term[TERM_PMRA], term[TERM_PMDEC]);
    }
    for (int v = 0; v < vectors; v++) {
        const floats *normal = block->normal[v];
        floats *term = block->term[v];
        floats motion = motion_offset(plan, squares[v]);
        floats ra = correlate(plan->ra, 4, normal), dec = correlate(plan->dec, 5, normal);
        term[TERM_DISTANCE] = -normal[0] * over_u[v];
        term[TERM_PMRA] = term[TERM_PMRA] * over_u[v] + plan->tilt_east * ra;
        term[TERM_PMDEC] = term[TERM_PMDEC] * over_u[v] + plan->tilt_north * dec;
        term[TERM_RA] = ra * over_u[v];
        term[TERM_DEC] = dec * over_u[v];
        term[TERM_RV] = normal[5];
        term[TERM_SPEED] = (motion - plan->speed_by_parallax * normal[0]) * over_u[v];
    }
    return floats_least(lowest);
}

INLINE int products_in_row(int row)
{
    return row == TERM_SPEED ? 1 : row + 1;
}

/* Adds the block to rows `first` to `last`, which it holds in registers meanwhile. */
INLINE void sum_rows(const struct block *restrict block, int vectors, int first, int last,
                     struct float_sums *restrict stored)
{
    struct float_sums sums;
    UNROLLED
    for (int i = first; i <= last; i++) {
        UNROLLED
        for (int j = 0; j <= products_in_row(i); j++)
            sums.row[i][j] = stored->row[i][j];
    }
    for (int v = 0; v < vectors; v++) {
        const floats *term = block->term[v];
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

PASS void sum_block(const struct block *restrict block, int vectors,
                    struct float_sums *restrict sums)
{
#if SIMD_REGISTERS >= 32
    sum_rows(block, vectors, TERM_DISTANCE, TERM_DEC, sums);
#else
    sum_rows(block, vectors, TERM_DISTANCE, TERM_PMDEC, sums);
    sum_rows(block, vectors, TERM_RA, TERM_DEC, sums);
#endif
    sum_rows(block, vectors, TERM_RV, TERM_SPEED, sums);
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

static bool hand_on(const struct block *block, int count, bool any_rejected,
                    const struct term_sink *sink)
{
    float term[TERM_COUNT][BLOCK_DRAWS];
    for (long v = 0; v * WIDTH < count; v++)
        for (int i = 0; i < TERM_COUNT; i++)
            memcpy(&term[i][v * WIDTH], &block->term[v][i], sizeof(floats));
    int kept = any_rejected ? 0 : count;
    for (int n = 0; any_rejected && n < count; n++) {
        for (int i = 0; i < TERM_COUNT; i++)
            /* NOLINTNEXTLINE(clang-analyzer-core.uninitialized.Assign): all were transformed */
            term[i][kept] = term[i][n];
        kept += !is_blank(block, n);
    }
    return !kept || sink->take(sink->context, term, kept);
}

/* Gives the parallax's deviates the posterior's distribution. */
PASS void reshape_parallaxes(const struct reshape *reshape, int vectors, struct block *block)
{
    for (int v = 0; v < vectors; v++) {
        floats normal = block->normal[v][0];
        floats place = normal * (RESHAPE_CELLS / (2 * RESHAPE_REACH)) + (RESHAPE_CELLS / 2.0F + 1);
        /* The first and last cells stand for everything beyond the table. */
        place = -floats_min(-floats_min(place, (floats){0} + (RESHAPE_CELLS + 1)), (floats){0});
        integers cell = __builtin_convertvector(place, integers);
        floats t = place - __builtin_convertvector(cell, floats), c[4];
        floats_load_columns(reshape->cubic, cell, c);
        floats deviate = c[0] + t * (c[1] + t * (c[2] + t * c[3]));
        block->normal[v][0] = deviate;
        for (int lane = 0; floats_any_nan(deviate) && lane < WIDTH; lane++)
            if (deviate[lane] != deviate[lane])
                block->normal[v][0][lane] =
                    (float)reshape_exactly(reshape->posterior, reshape->star, normal[lane], NULL);
    }
}

static int smaller(int a, int b)
{
    return a < b ? a : b;
}

/* Draws at most SAMPLES_IN_FLOAT samples. */
static bool run_blocks(const struct lane_plan *plan, struct generator generator[PARTS], int samples,
                       const struct term_sink *sink, struct lane_sums *sums)
{
    struct block block;
    struct float_sums part = {0};
    for (int left = samples; left > 0; left -= BLOCK_DRAWS) {
        int count = smaller(left, BLOCK_DRAWS);
        int vectors = (count + LANE_COUNT - 1) / LANE_COUNT * PARTS;
        draw_normals(generator, vectors, &block);
        if (plan->reshape)
            reshape_parallaxes(plan->reshape, vectors, &block);
        for (int n = count; n < vectors * WIDTH; n++)
            blank_sample(&block, n);

        float lowest;
        int rejected_before = sums->rejected;
        while ((lowest = transform(plan, vectors, &block)) <= plan->redraw_below)
            sums->rejected += reject_samples(plan, count, &block);
        if (lowest < sums->lowest_normal)
            sums->lowest_normal = lowest;
        sum_block(&block, vectors, &part);
        if (sink && !hand_on(&block, count, sums->rejected > rejected_before, sink))
            return false;
    }
    add_into_doubles(&part, sums);
    return true;
}

static bool draw(const struct lane_plan *plan, struct lane_generators *generators, int count,
                 const struct term_sink *sink, struct lane_sums *sums)
{
    struct generator generator[PARTS];
    for (size_t part = 0; part < PARTS; part++)
        for (int i = 0; i < GENERATOR_WORDS; i++)
            memcpy(&generator[part].word[i], &generators->word[i][part * WIDTH], sizeof(words));

    for (int left = count; left > 0; left -= SAMPLES_IN_FLOAT)
        if (!run_blocks(plan, generator, smaller(left, SAMPLES_IN_FLOAT), sink, sums))
            return false;

    for (size_t part = 0; part < PARTS; part++)
        for (int i = 0; i < GENERATOR_WORDS; i++)
            memcpy(&generators->word[i][part * WIDTH], &generator[part].word[i], sizeof(words));
    return true;
}

static void normal_pair(uint32_t radius_bits, uint32_t angle_bits, float pair[2])
{
    floats first, second;
    turn_radius(radius_of(uniform_of((words){0} + radius_bits)), (words){0} + angle_bits, &first,
                &second);
    pair[0] = first[0];
    pair[1] = second[0];
}

const struct lane_code LANE_CODE = {draw, normal_pair};
