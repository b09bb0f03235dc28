/* Models of the Milky Way's gravity. Each is static, axisymmetric and zero at infinity.
 * Lengths are in pc and speeds in km/s, so the unit of time is pc/(km/s), about 0.98 Myr. */
#pragma once

#include "astro/frame.h"

#include <stdbool.h>

/* One Julian Myr in pc/(km/s). */
#define TIME_PER_MYR 1.022712165045695

enum potential_kind { POTENTIAL_MW2022, POTENTIAL_MW2014, POTENTIAL_COUNT };

enum { MAX_DISCS = 3, MAX_SPHERES = 3 };

/* Miyamoto & Nagai 1975. `gm` is G times the mass, in pc (km/s)². */
struct disc {
    double gm, length_pc;
};

struct sphere {
    const struct profile *profile;
    double gm, scale_pc;
};

struct potential {
    enum potential_kind kind;
    const char *name;
    const char *origin; /* the published model, in words */
    int disc_count, sphere_count;
    double disc_height_pc; /* shared by the discs */
    struct disc discs[MAX_DISCS];
    struct sphere spheres[MAX_SPHERES];
};

extern const char *const potential_names[POTENTIAL_COUNT + 1]; /* NULL ends it */

/* The potential called potential_names[index]. */
const struct potential *potential_at(int index);

/* Kinetic plus potential energy per unit mass, in km²/s², of a Galactocentric state. */
double potential_energy(const struct potential *potential, const double state[6]);

/* The acceleration at a Galactocentric position, in (km/s)²/pc. It is finite everywhere. */
void potential_acceleration(const struct potential *potential, const double position[3],
                            double acceleration[3]);

/* The spheres' inward acceleration divided by the radius, in (km/s/pc)². */
double potential_sphere_pull(const struct potential *potential, double radius_pc);

/* The speed of a circular orbit in the plane, in km/s. */
double potential_circular_speed(const struct potential *potential, double radius_pc);

/* The energy, in km²/s², of the orbits whose radial period is `period_myr`. That period depends
 * little on the orbit's shape, so a circular orbit stands for all.
 */
double potential_energy_of_period(const struct potential *potential, double period_myr);

/* How much faster the Sun rotates, in km/s, than this potential implies: its circular speed plus
 * the Sun's motion `lsr_v_kms` relative to the local standard of rest. */
double potential_sun_excess(const struct potential *potential, const struct sun *sun,
                            double lsr_v_kms);
