#include "dynamics/potential.h"

#include <float.h>
#include <stddef.h>

/* In pc (km/s)² per solar mass, from the IAU 2015 nominal GM of the Sun. */
#define GRAVITY (1.3271244e11 / (149597870.7 * 648000 / M_PI))

/* The cusps pull without limit at the centre itself, so the radius stops here. */
#define LEAST_RADIUS_PC 1e-9

/* A spherical mass with GM = 1 and a scale radius of 1, as functions of the radius. */
struct profile {
    double (*depth)(double r); /* minus the potential */
    double (*mass_within)(double r);
};

/* Hernquist 1990. */
static double hernquist_depth(double r)
{
    return 1 / (1 + r);
}

static double hernquist_mass(double r)
{
    return r * r / ((1 + r) * (1 + r));
}

/* Navarro, Frenk & White 1997. Its GM is 4π G ρ₀ r_s³. */
static double nfw_depth(double r)
{
    return log1p(r) / r;
}

static double nfw_mass(double r)
{
    if (r < 1e-4) /* the difference below cancels */
        return r * r * (1. / 2 - r * (2. / 3 - r * 3 / 4));
    return log1p(r) - r / (1 + r);
}

/* The lower incomplete gamma function γ(s, u), by its series (DLMF 8.7.1). GSL's may call the
 * error handler, which belongs to the program that uses this library. */
static double lower_gamma(double s, double u)
{
    const double complete_from = 40;
    u = fmin(u, complete_from);
    double term = 1 / s, sum = term;
    for (int n = 1; term > sum * DBL_EPSILON / 4; n++) {
        term *= u / (s + n);
        sum += term;
    }
    return sum * pow(u, s) * exp(-u);
}

/* A density of r^−1.8 exp(−r²) (Bovy 2015). The mass within r is γ(s, r²)/Γ(s), s = (3 − 1.8)/2. */
#define BULGE_SHAPE 0.6
#define BULGE_EDGE 6.3 /* no mass lies beyond, in double precision */

static double bulge_mass(double r)
{
    return r > BULGE_EDGE ? 1 : lower_gamma(BULGE_SHAPE, r * r) / tgamma(BULGE_SHAPE);
}

static double bulge_depth(double r)
{
    double outer_shells =
        r > BULGE_EDGE ? 0 : tgamma(BULGE_SHAPE - 0.5) - lower_gamma(BULGE_SHAPE - 0.5, r * r);
    return bulge_mass(r) / r + outer_shells / tgamma(BULGE_SHAPE);
}

static const struct profile hernquist = {hernquist_depth, hernquist_mass};
static const struct profile nfw = {nfw_depth, nfw_mass};
static const struct profile cutoff_bulge = {bulge_depth, bulge_mass};

const char *const potential_names[POTENTIAL_COUNT + 1] = {"mw2022", "mw2014", NULL};

static const struct potential potentials[POTENTIAL_COUNT] = {
    /* The three discs stand for one exponential disc (Smith et al. 2015). */
    {
        .kind = POTENTIAL_MW2022,
        .name = "mw2022",
        .origin = "gala's MilkyWayPotential2022",
        .disc_count = 3,
        .disc_height_pc = 206.63742603550295,
        .discs = {{GRAVITY * 7872306998.700792, 1525.9431976529216},
                  {GRAVITY * -275625221944.33154, 6782.764436261113},
                  {GRAVITY * 320618418897.9487, 5894.799616164217}},
        .sphere_count = 3,
        .spheres = {{&hernquist, GRAVITY * 5e9, 1000},
                    {&hernquist, GRAVITY * 1.8142e9, 68.8867},
                    {&nfw, GRAVITY * 5.5427e11, 15626}},
    },
    /* Disc, bulge and halo give 60, 5 and 35% of the pull for 220 km/s at 8 kpc (Bovy 2015). */
    {
        .kind = POTENTIAL_MW2014,
        .name = "mw2014",
        .origin = "galpy's MWPotential2014",
        .disc_count = 1,
        .disc_height_pc = 280,
        .discs = {{293296334.1900681, 3000}},
        .sphere_count = 2,
        .spheres = {{&cutoff_bulge, 19360000.08051401, 1900}, {&nfw, 1878783662.5820408, 16000}},
    },
};

const struct potential *potential_at(int index)
{
    return &potentials[index];
}

double potential_energy(const struct potential *potential, const double state[6])
{
    double energy = dot3(state + 3, state + 3) / 2;
    double across2 = state[0] * state[0] + state[1] * state[1], z2 = state[2] * state[2];
    double height = sqrt(z2 + potential->disc_height_pc * potential->disc_height_pc);
    for (int i = 0; i < potential->disc_count; i++) {
        double reach = potential->discs[i].length_pc + height;
        energy -= potential->discs[i].gm / sqrt(across2 + reach * reach);
    }
    double radius = fmax(sqrt(across2 + z2), LEAST_RADIUS_PC);
    for (int i = 0; i < potential->sphere_count; i++) {
        const struct sphere *sphere = &potential->spheres[i];
        energy -= sphere->gm / sphere->scale_pc * sphere->profile->depth(radius / sphere->scale_pc);
    }
    return energy;
}

double potential_sphere_pull(const struct potential *potential, double radius_pc)
{
    double radius = fmax(radius_pc, LEAST_RADIUS_PC), gm = 0;
    for (int i = 0; i < potential->sphere_count; i++) {
        const struct sphere *sphere = &potential->spheres[i];
        gm += sphere->gm * sphere->profile->mass_within(radius / sphere->scale_pc);
    }
    return gm / (radius * radius * radius);
}

void potential_acceleration(const struct potential *potential, const double position[3],
                            double acceleration[3])
{
    double across2 = position[0] * position[0] + position[1] * position[1];
    double z2 = position[2] * position[2];
    double height = sqrt(z2 + potential->disc_height_pc * potential->disc_height_pc);
    double pull = potential_sphere_pull(potential, sqrt(across2 + z2)), extra_vertical = 0;
    for (int i = 0; i < potential->disc_count; i++) {
        const struct disc *disc = &potential->discs[i];
        double reach = disc->length_pc + height, distance2 = across2 + reach * reach;
        double disc_pull = disc->gm / (distance2 * sqrt(distance2));
        pull += disc_pull;
        extra_vertical += disc_pull * disc->length_pc;
    }
    acceleration[0] = -pull * position[0];
    acceleration[1] = -pull * position[1];
    acceleration[2] = -(pull + extra_vertical / height) * position[2];
}

double potential_circular_speed(const struct potential *potential, double radius_pc)
{
    double acceleration[3];
    potential_acceleration(potential, (double[]){radius_pc, 0, 0}, acceleration);
    return sqrt(-acceleration[0] * radius_pc);
}

double potential_energy_of_period(const struct potential *potential, double period_myr)
{
    /* The epicycle's frequency is κ = √(2 + 2 d ln v/d ln r) v/r. Solve κ = 2π/period for r. */
    const double log_step = 0.01, least_radius_pc = 1;
    double radius = 1e4;
    for (int round = 0; round < 8; round++) {
        double speed = potential_circular_speed(potential, radius);
        double slope =
            log(potential_circular_speed(potential, radius * exp(log_step)) / speed) / log_step;
        radius = fmax(period_myr * TIME_PER_MYR * speed * sqrt(2 + 2 * slope) / (2 * M_PI),
                      least_radius_pc);
    }
    double speed = potential_circular_speed(potential, radius);
    return potential_energy(potential, (double[]){radius, 0, 0, 0, speed, 0});
}

double potential_sun_excess(const struct potential *potential, const struct sun *sun,
                            double lsr_v_kms)
{
    return sun->velocity_kms[1] - lsr_v_kms - potential_circular_speed(potential, sun->distance_pc);
}
