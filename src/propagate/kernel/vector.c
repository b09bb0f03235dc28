/* Puts a star into the lanes' units, and their sums back into pc and km/s. */
#include "astro/units.h"
#include "propagate/kernel/kernel.h"
#include "propagate/kernel/lanes.h"
#include "propagate/kernel/reshape.h"
#include "propagate/matrix.h"
#include "propagate/state.h"

/* A sample's offset is state × terms, and its offset in vt is speed_kms × TERM_SPEED. */
struct term_map {
    double state[STATE_COUNT][TERM_SPEED];
    double speed_kms;
};

/* 0 for a unit of 0, whose term is then 0 throughout. */
static double per(double unit)
{
    return unit > 0 ? 1 / unit : 0;
}

static double length(double a, double b)
{
    return sqrt(a * a + b * b);
}

static void scale_row(const double *factor_row, double scale, float *row, int count)
{
    for (int i = 0; i < count; i++)
        row[i] = (float)(factor_row[i] * scale);
}

/* Returns the unit of TERM_SPEED, in mas/yr. */
static double plan_speed(const struct star *star, double pmra_unit, double pmdec_unit,
                         struct lane_plan *plan)
{
    double motion = star_proper_motion(star), error = length(pmra_unit, pmdec_unit);
    double f = star_fraction(star), speed_unit = error + motion * (f + 1e-15);
    /* So small a unit would make the square of |μ| overflow a float. |μ| is then linear in the
     * offsets, and stays so when it is given a smaller size. */
    double shrink = 1;
    if (speed_unit < 1e-12 * motion) {
        speed_unit = error + motion * f;
        shrink = 1e12 * speed_unit / motion;
    }
    double per_speed = per(speed_unit), per_size = per_speed * shrink;
    double east = pmra_unit * per_speed, north = pmdec_unit * per_speed;
    plan->by_pmra[0] = (float)(2 * star->value[INPUT_PMRA] * per_size * east);
    plan->by_pmra[1] = (float)(east * east);
    plan->by_pmdec[0] = (float)(2 * star->value[INPUT_PMDEC] * per_size * north);
    plan->by_pmdec[1] = (float)(north * north);
    plan->motion = (float)(motion * per_size) + 1e-15F; /* never divide by zero */
    plan->motion_squared = plan->motion * plan->motion;
    plan->speed_by_parallax = (float)(motion * per_speed * f);
    return speed_unit;
}

static void plan_star(const struct star *star, struct lane_plan *plan, struct term_map *map)
{
    double f = star_fraction(star), kms_per_mas_yr = AU_PER_YEAR_KMS / star->value[INPUT_PARALLAX];
    double ra_rad = star->error[INPUT_RA] * RADIANS_PER_MAS;
    double dec_rad = star->error[INPUT_DEC] * RADIANS_PER_MAS;
    double rv_mas_yr = star->value[INPUT_RV] / kms_per_mas_yr;
    double pmra_unit = length(star->error[INPUT_PMRA], rv_mas_yr * ra_rad);
    double pmdec_unit = length(star->error[INPUT_PMDEC], rv_mas_yr * dec_rad);

    plan->reshape = NULL;
    plan->fraction = (float)f;
    /* Just short of zero parallax, so that no rounding of u can reach it; and finite at f = 0. */
    plan->redraw_below = (float)(-(1 - 0x1p-21) / fmax(f, 0.01));
    scale_row(star->factor[INPUT_PMRA], star->error[INPUT_PMRA] * per(pmra_unit), plan->pmra, 2);
    scale_row(star->factor[INPUT_PMDEC], star->error[INPUT_PMDEC] * per(pmdec_unit), plan->pmdec,
              3);
    scale_row(star->factor[INPUT_RA], 1, plan->ra, 4);
    scale_row(star->factor[INPUT_DEC], 1, plan->dec, 5);
    plan->tilt_east = (float)(rv_mas_yr * ra_rad * per(pmra_unit));
    plan->tilt_north = (float)(rv_mas_yr * dec_rad * per(pmdec_unit));

    double nominal[OUTPUT_COUNT];
    state_nominal(star, nominal);
    double r = nominal[OUTPUT_R], east = nominal[OUTPUT_VX], north = nominal[OUTPUT_VY];
    *map = (struct term_map){
        .state[OUTPUT_X] = {[TERM_RA] = r * ra_rad},
        .state[OUTPUT_Y] = {[TERM_DEC] = r * dec_rad},
        .state[OUTPUT_Z] = {[TERM_DISTANCE] = r * f},
        .state[OUTPUT_VX] = {[TERM_DISTANCE] = east * f,
                             [TERM_PMRA] = kms_per_mas_yr * pmra_unit,
                             [TERM_RA] = -north * star->twist * ra_rad},
        .state[OUTPUT_VY] = {[TERM_DISTANCE] = north * f,
                             [TERM_PMDEC] = kms_per_mas_yr * pmdec_unit,
                             [TERM_RA] = east * star->twist * ra_rad},
        .state[OUTPUT_VZ] = {[TERM_RA] = -east * ra_rad,
                             [TERM_DEC] = -north * dec_rad,
                             [TERM_RV] = star->error[INPUT_RV]},
        .speed_kms = kms_per_mas_yr * plan_speed(star, pmra_unit, pmdec_unit, plan),
    };
}

static void seed_lanes(const struct random_key *key, struct lane_generators *generators)
{
    for (int lane = 0; lane < LANE_COUNT; lane += 2) {
        uint64_t bits[GENERATOR_WORDS];
        random_block(key, RANDOM_LANES, (uint64_t)lane, bits);
        for (int i = 0; i < GENERATOR_WORDS; i++) {
            generators->word[i][lane] = (uint32_t)bits[i];
            generators->word[i][lane + 1] = (uint32_t)(bits[i] >> 32);
        }
    }
}

static void map_terms(const struct term_map *map, const double term[TERM_COUNT],
                      double offset[OUTPUT_COUNT])
{
    for (int k = 0; k < STATE_COUNT; k++) {
        offset[k] = 0;
        for (int i = 0; i < TERM_SPEED; i++)
            offset[k] += map->state[k][i] * term[i];
    }
    offset[OUTPUT_R] = offset[OUTPUT_Z];
    offset[OUTPUT_VT] = map->speed_kms * term[TERM_SPEED];
}

static void map_sums(struct term_map *map, double fraction, struct lane_sums *terms,
                     struct sums *sums)
{
    for (int i = 0; i < TERM_SPEED; i++)
        for (int j = 0; j < i; j++)
            terms->products[j][i] = terms->products[i][j];
    map_terms(map, terms->first, sums->first);
    covariance_transform(map->state, terms->products, sums->products);
    sums->r_squares = sums->products[OUTPUT_Z][OUTPUT_Z];
    sums->vt_squares = map->speed_kms * map->speed_kms * terms->speed_squares;
    sums->farthest_pc = map->state[OUTPUT_Z][TERM_DISTANCE] * -terms->lowest_normal /
                        (1 + fraction * terms->lowest_normal);
    sums->redrawn = terms->rejected;
}

struct offset_writer {
    const struct term_map *map;
    const struct draw_sink *sink;
};

/* map_terms() for a block, without the products that are always zero. */
WIDE static void map_block(const struct term_map *map, float (*restrict term)[BLOCK_DRAWS],
                           struct state_block *restrict block)
{
    const double(*by)[TERM_SPEED] = map->state;
    for (int n = 0, count = block->count; n < count; n++) {
        double distance = term[TERM_DISTANCE][n], ra = term[TERM_RA][n], dec = term[TERM_DEC][n];
        block->of[OUTPUT_X][n] = by[OUTPUT_X][TERM_RA] * ra;
        block->of[OUTPUT_Y][n] = by[OUTPUT_Y][TERM_DEC] * dec;
        block->of[OUTPUT_Z][n] = block->of[OUTPUT_R][n] = by[OUTPUT_Z][TERM_DISTANCE] * distance;
        block->of[OUTPUT_VX][n] = by[OUTPUT_VX][TERM_DISTANCE] * distance +
                                  by[OUTPUT_VX][TERM_PMRA] * term[TERM_PMRA][n] +
                                  by[OUTPUT_VX][TERM_RA] * ra;
        block->of[OUTPUT_VY][n] = by[OUTPUT_VY][TERM_DISTANCE] * distance +
                                  by[OUTPUT_VY][TERM_PMDEC] * term[TERM_PMDEC][n] +
                                  by[OUTPUT_VY][TERM_RA] * ra;
        block->of[OUTPUT_VZ][n] = by[OUTPUT_VZ][TERM_RA] * ra + by[OUTPUT_VZ][TERM_DEC] * dec +
                                  by[OUTPUT_VZ][TERM_RV] * term[TERM_RV][n];
        block->of[OUTPUT_VT][n] = map->speed_kms * term[TERM_SPEED][n];
    }
}

static bool write_offsets(void *context, float term[TERM_COUNT][BLOCK_DRAWS], int count)
{
    _Static_assert((int)BLOCK_DRAWS <= (int)BLOCK_STATES, "a block of draws must fit");
    const struct offset_writer *writer = context;
    struct state_block block;
    block.count = count;
    map_block(writer->map, term, &block);
    return writer->sink->take(writer->sink->context, &block);
}

void vector_run(const struct lane_code *code, const struct chunk *chunk, struct sums *sums)
{
    struct lane_plan plan;
    struct term_map map;
    struct lane_generators generators;
    plan_star(chunk->star, &plan, &map);
    seed_lanes(&chunk->key, &generators);

    struct reshape reshape;
    if (chunk->posterior) {
        reshape_make(chunk->posterior, chunk->star, &reshape);
        plan.reshape = &reshape;
        plan.redraw_below = -(1 - 0x1p-21F) / plan.fraction;
    }

    struct offset_writer writer = {&map, chunk->sink};
    struct term_sink sink = {write_offsets, &writer};
    struct lane_sums terms = {0};
    for (int drawn = 0; drawn < chunk->count + terms.rejected;) {
        int wanted = chunk->count + terms.rejected - drawn;
        if (!code->draw(&plan, &generators, wanted, chunk->sink ? &sink : NULL, &terms))
            break;
        drawn += wanted;
    }
    sums->weight = chunk->count;
    map_sums(&map, plan.fraction, &terms, sums);
}
