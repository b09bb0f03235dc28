/* What the Galactic axes assume: the Sun's place and motion, and the potential. */
#pragma once

#include "astro/frame.h"
#include "base/error.h"
#include "dynamics/potential.h"

/* The settings' defaults. The local standard of rest is that of Schönrich, Binney & Dehnen 2010. */
#define SUN_DEFAULT "8277,20.8,9.3,251.5,8.59"
#define LSR_DEFAULT "11.1,12.24,7.25"
#define ORBIT_TIME_DEFAULT "1000"

struct galaxy {
    struct sun sun;
    double lsr_kms[3]; /* the Sun's U, V, W relative to the local standard of rest */
    const struct potential *potential;
    double orbit_time_myr; /* negative for the past */
};

/* Each sets its part of `galaxy` from the text of the setting of that name. */
bool galaxy_parse_sun(const char *text, struct galaxy *galaxy, struct error *error);
bool galaxy_parse_lsr(const char *text, struct galaxy *galaxy, struct error *error);
bool galaxy_parse_potential(const char *text, struct galaxy *galaxy, struct error *error);
bool galaxy_parse_orbit_time(const char *text, struct galaxy *galaxy, struct error *error);

/* With every default. */
struct galaxy galaxy_default(void);
