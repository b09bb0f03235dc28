/* The plain integrator: one orbit at a time, in doubles, by GSL's eighth-order Runge-Kutta scheme
 * with error control. It shares only the potential with the vector integrator, which it checks.
 * Times are in pc/(km/s). `tolerance` is the relative error allowed per step. */
#pragma once

#include "dynamics/orbit.h"

#define PLAIN_TOLERANCE 1e-13

/* These return flags, as their counterparts in orbit.h do, except for FLAG_UNBOUND. */
unsigned plain_extents(const struct potential *potential, const double state[6], double time,
                       double tolerance, double extents[EXTENT_COUNT]);
unsigned plain_encounter(const struct potential *potential, const double sun[6],
                         const double state[6], double time, double tolerance,
                         double approach[APPROACH_COUNT]);

/* Passes the position after each step to `visit`, from the start on. Steps are short enough for
 * straight lines between the positions to look smooth. Returns false if it could not finish. */
bool plain_trace(const struct potential *potential, const double state[6], double time,
                 void (*visit)(void *context, const double position[3]), void *context);
