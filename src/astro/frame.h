/* The Cartesian frames that results are given in. */
#pragma once

#include "astro/rotation.h"
#include "base/error.h"

enum frame_kind { FRAME_EQUATORIAL, FRAME_GALACTIC, FRAME_GALACTOCENTRIC, FRAME_COUNT };

extern const char *const frame_names[FRAME_COUNT + 1]; /* NULL ends it */

struct sun {
    double distance_pc; /* from the Galactic centre */
    double height_pc;   /* above the plane */
    double velocity_kms[3];
};

/* state = rotation × equatorial state + origin, for position and velocity alike. */
struct frame {
    enum frame_kind kind;
    struct rotation rotation;
    double origin[6]; /* the Sun's state here: pc, km/s */
};

/* Equatorial to Galactic, with x toward the Galactic centre. */
extern const struct rotation galactic_rotation;

/* Only the Galactocentric frame reads `sun`. */
struct frame frame_make(enum frame_kind kind, const struct sun *sun);

/* From a frame's name, in any case, or icrs for the equatorial one. */
bool frame_parse(const char *name, enum frame_kind *kind, struct error *error);
