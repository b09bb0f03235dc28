/* docs/methods.md describes the model. Its errors follow the medians of real DR3 rows. */
#include "astro/simulate.h"

#include "astro/frame.h"
#include "astro/units.h"
#include "base/random.h"

#include <gsl/gsl_randist.h>

#define SUN_RADIUS_PC 8277.0
#define DISC_SCALE_LENGTH_PC 2600.0
#define FARTHEST_PC 16000.0

/* The parallax error of a well-behaved star: a floor, and photon noise that is given at G = 15. */
#define ERROR_FLOOR_MAS 0.014
#define ERROR_AT_G15_MAS 0.021

struct truth {
    double absolute_g, bp_rp; /* before dust */
    double scale_height_pc;
    double dispersion_kms; /* radial; the other two components scale with it */
    double excess;         /* this star's errors over those usual at its magnitude */
    double distance_pc;
    double position_pc[3]; /* Galactic, from the Sun */
};

static double gaussian(gsl_rng *rng, double mean, double sigma)
{
    return mean + gsl_ran_gaussian_ziggurat(rng, sigma);
}

/* Catalogues print few digits, and so files stay small. */
static double rounded(double value, double scale)
{
    return round(value * scale) / scale;
}

static void draw_population(gsl_rng *rng, struct truth *star)
{
    double kind = gsl_rng_uniform(rng), m;
    if (kind < 0.62) { /* main sequence: mostly F and G, with a tail of K and M dwarfs */
        m = kind < 0.50 ? gaussian(rng, 3.9, 1.3) : 4.5 + 8 * gsl_rng_uniform(rng);
        star->bp_rp = m < 4.6 ? 0.82 + 0.225 * (m - 4.6) : 0.82 + (m - 4.6) * (0.19 + 0.006 * m);
        star->bp_rp = gaussian(rng, star->bp_rp, 0.045);
        m = gaussian(rng, m, 0.2);
    } else if (kind < 0.80) { /* red clump */
        m = gaussian(rng, 0.5, 0.2);
        star->bp_rp = gaussian(rng, 1.2, 0.06);
    } else { /* giant branch */
        m = 3.5 - 6.3 * gsl_rng_uniform(rng);
        star->bp_rp = gaussian(rng, 1.03 + 0.05 * (3.5 - m) + 0.0035 * pow(3.5 - m, 3), 0.07);
    }
    star->absolute_g = m;
    bool thick_disc = gsl_rng_uniform(rng) < 0.12;
    star->scale_height_pc = thick_disc ? 900 : 300;
    star->dispersion_kms = thick_disc ? 60 : 33;
}

static double apparent_g(const struct truth *star)
{
    return star->absolute_g + 5 * log10(star->distance_pc / 10);
}

/* Solves σϖ/ϖ = fraction, a quadratic in distance squared, since photon noise grows as distance. */
static double distance_for(double fraction, const struct truth *star)
{
    double noise_per_pc = ERROR_AT_G15_MAS / 10 * pow(10, 0.2 * (star->absolute_g - 15));
    double a = noise_per_pc * noise_per_pc, b = ERROR_FLOOR_MAS * ERROR_FLOOR_MAS;
    double c = pow(PARSEC_MAS * fraction / star->excess, 2);
    return sqrt(2 * c / (b + sqrt(b * b + 4 * a * c)));
}

/* Draws until the star is bright enough for a radial velocity. Bins that no real star reaches
 * get the last try, with the errors that it takes. */
static void draw_visible(gsl_rng *rng, double fraction, struct truth *star)
{
    for (int attempt = 0; attempt < 100; attempt++) {
        draw_population(rng, star);
        bool disturbed = gsl_rng_uniform(rng) < 0.1; /* as by a companion */
        star->excess = exp(disturbed ? gaussian(rng, 0.9, 0.5) : gaussian(rng, 0.05, 0.2));
        star->distance_pc = distance_for(fraction, star);
        if (star->distance_pc < FARTHEST_PC && apparent_g(star) < gaussian(rng, 14.6, 0.5))
            break;
    }
    star->distance_pc = fmin(fmax(star->distance_pc, 1.3), FARTHEST_PC);
}

/* On a sphere about the Sun, height is uniform; so the disc's profile is drawn from directly. */
static void draw_direction(gsl_rng *rng, struct truth *star)
{
    double *position = star->position_pc, d = star->distance_pc, h = star->scale_height_pc;
    double z = -h * log1p(gsl_rng_uniform(rng) * expm1(-d / h));
    position[2] = gsl_rng_uniform(rng) < 0.5 ? z : -z;

    double reach = sqrt(d * d - z * z), innermost = fabs(SUN_RADIUS_PC - reach), radius;
    do {
        gsl_ran_dir_2d(rng, &position[0], &position[1]);
        position[0] *= reach;
        position[1] *= reach;
        radius = hypot(SUN_RADIUS_PC - position[0], position[1]);
    } while (gsl_rng_uniform(rng) > exp((innermost - radius) / DISC_SCALE_LENGTH_PC));
}

/* Galactic components, relative to the Sun: a flat rotation curve, less the asymmetric drift. */
static void draw_velocity(gsl_rng *rng, const struct truth *star, double velocity_kms[3])
{
    double x = star->position_pc[0] - SUN_RADIUS_PC, y = star->position_pc[1];
    double radius = hypot(x, y), sigma = star->dispersion_kms;
    double outward = gaussian(rng, 0, sigma);
    double around = gaussian(rng, 239 - sigma * sigma / 80, 0.65 * sigma);
    velocity_kms[0] = (outward * x + around * y) / radius - 9.3;
    velocity_kms[1] = (outward * y - around * x) / radius - 251.5;
    velocity_kms[2] = gaussian(rng, -8.59, 0.55 * sigma);
}

static void observe_motion(gsl_rng *rng, const struct truth *star, struct source *source)
{
    double position[3], galactic_velocity[3], velocity[3], local[3];
    rotate_back(&galactic_rotation, star->position_pc, position);
    double ra = atan2(-position[1], -position[0]) + M_PI;
    double dec = atan2(position[2], hypot(position[0], position[1]));
    struct rotation triad = triad_at(ra, dec);
    draw_velocity(rng, star, galactic_velocity);
    rotate_back(&galactic_rotation, galactic_velocity, velocity);
    rotate(&triad, velocity, local);

    double parallax = PARSEC_MAS / star->distance_pc;
    source->value[INPUT_RA] = rounded(ra / RADIANS_PER_DEGREE, 1e11);
    source->value[INPUT_DEC] = rounded(dec / RADIANS_PER_DEGREE, 1e11);
    source->value[INPUT_PARALLAX] = rounded(parallax, 1e10);
    source->value[INPUT_PMRA] = rounded(local[EAST] * parallax / AU_PER_YEAR_KMS, 1e9);
    source->value[INPUT_PMDEC] = rounded(local[NORTH] * parallax / AU_PER_YEAR_KMS, 1e9);
    source->value[INPUT_RV] = rounded(local[OUTWARD], 1e5);
}

/* Dust lies in a layer 100 pc thick, and the sample shuns the dustiest lines of sight. */
static void observe_light(gsl_rng *rng, const struct truth *star, struct source *source)
{
    double layers = fabs(star->position_pc[2]) / 100 + 1e-9;
    double path_kpc = star->distance_pc / 1000 * -expm1(-layers) / layers;
    double extinction = fmin(0.6 * path_kpc, 1.5) * gsl_rng_uniform(rng);
    double colour = star->bp_rp + 0.52 * extinction;
    source->g_mag = rounded(apparent_g(star) + extinction, 1e6);
    source->bp_rp = rounded(colour, 1e6);
    source->nu_eff = rounded(1.747 + colour * (-0.256 + 0.0276 * colour), 1e6);
}

/* The products of random unit vectors, so that the matrix is always a possible one. */
static void draw_correlations(gsl_rng *rng, struct source *source)
{
    double rows[ASTROMETRIC_COUNT][ASTROMETRIC_COUNT] = {0}, length[ASTROMETRIC_COUNT];
    for (int j = 0; j < ASTROMETRIC_COUNT; j++) {
        double square = rows[j][j] = 1;
        for (int k = 0; k < j; k++) {
            rows[j][k] = gaussian(rng, 0, 0.23);
            square += rows[j][k] * rows[j][k];
        }
        length[j] = sqrt(square);
        for (int i = 0; i < j; i++) {
            double product = 0;
            for (int k = 0; k <= i; k++)
                product += rows[i][k] * rows[j][k];
            source->correlation[correlation_index(i, j)] =
                rounded(product / (length[i] * length[j]), 1e7);
        }
    }
}

static void draw_errors(gsl_rng *rng, double fraction, struct source *source)
{
    static const double over_parallax_error[ASTROMETRIC_COUNT] = {0.85, 0.65, 1, 1.08, 0.85};
    double parallax_error = fraction * source->value[INPUT_PARALLAX];
    for (int i = 0; i < ASTROMETRIC_COUNT; i++)
        source->error[i] =
            rounded(parallax_error * over_parallax_error[i] * exp(gaussian(rng, 0, 0.16)), 1e9);
    source->error[INPUT_PARALLAX] = parallax_error;
    double usual_kms = fmin(0.12 + 0.6 * exp(0.48 * (source->g_mag - 10)), 6.5);
    source->error[INPUT_RV] = rounded(usual_kms * exp(gaussian(rng, 0, 0.4)), 1e6);
}

struct source simulate_source(int64_t id, uint64_t seed, const struct bins *bins)
{
    struct random_stream stream;
    struct random_key key = {.seed = seed, .source_id = id};
    gsl_rng *rng = random_open(&stream, &key, RANDOM_SIMULATION);
    int bin = (int)((id - 1) % bins->count);
    double width = bins->edge[bin + 1] - bins->edge[bin];
    double fraction = bins->edge[bin] + width * gsl_ran_flat(rng, 1e-4, 1 - 1e-4);

    struct truth star;
    draw_visible(rng, fraction, &star);
    draw_direction(rng, &star);

    struct source source = source_blank();
    source.id = id;
    source.release = RELEASE_SIMULATED;
    observe_motion(rng, &star, &source);
    observe_light(rng, &star, &source);
    draw_errors(rng, fraction, &source);
    draw_correlations(rng, &source);
    source.params_solved = 31;
    source.ruwe = rounded(fmax(star.excess / 1.25, gaussian(rng, 1, 0.06)), 1e4);
    source.duplicated = gsl_rng_uniform(rng) < 0.002;

    double short_error = rounded(source.error[INPUT_PARALLAX], 1e9);
    if (bins_find(bins, short_error / source.value[INPUT_PARALLAX]) == bin && short_error > 0)
        source.error[INPUT_PARALLAX] = short_error;
    return source;
}
