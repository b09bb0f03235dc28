#include "axes/axes.h"

#include "base/array.h"
#include "base/list.h"

#include <string.h>
#include <strings.h>

static const struct axis_family chosen = {.basis = BASIS_CHOSEN};
static const struct axis_family galactic = {.basis = BASIS_GALACTIC};
static const struct axis_family lsr = {.basis = BASIS_LSR};
static const struct axis_family centred = {.basis = BASIS_CENTRED};

#define VELOCITY (FLAG_NO_RADIAL_VELOCITY | FLAG_NO_PROPER_MOTION)

/* clang-format off */
const struct axis axis_table[] = {
    {"x", "state", "pc", "pos.cartesian.x", "x", "x in the chosen frame",
     &chosen, OUTPUT_X, 0, false},
    {"y", "state", "pc", "pos.cartesian.y", "y", "y in the chosen frame",
     &chosen, OUTPUT_Y, 0, false},
    {"z", "state", "pc", "pos.cartesian.z", "z", "z in the chosen frame",
     &chosen, OUTPUT_Z, 0, false},
    {"vx", "state", "km/s", "phys.veloc;pos.cartesian.x", "v_x", "Velocity along x",
     &chosen, OUTPUT_VX, VELOCITY, false},
    {"vy", "state", "km/s", "phys.veloc;pos.cartesian.y", "v_y", "Velocity along y",
     &chosen, OUTPUT_VY, VELOCITY, false},
    {"vz", "state", "km/s", "phys.veloc;pos.cartesian.z", "v_z", "Velocity along z",
     &chosen, OUTPUT_VZ, VELOCITY, false},
    {"r", NULL, "pc", "pos.distance", "r", "Distance from the Sun",
     &chosen, OUTPUT_R, 0, true},
    {"vt", NULL, "km/s", "phys.veloc.transverse", "v_t", "Speed across the line of sight, relative to the Sun",
     &chosen, OUTPUT_VT, FLAG_NO_PROPER_MOTION, true},
    {"distmod", NULL, "mag", "phot.mag.distMod", "m − M", "Distance modulus, 5 log10(r / 10 pc), without extinction",
     &distance_modulus_family, 0, 0, false},

    {"u", "uvw", "km/s", "phys.veloc;pos.galactic", "U", "Velocity relative to the Sun, toward the Galactic centre",
     &galactic, OUTPUT_VX, VELOCITY, false},
    {"v", "uvw", "km/s", "phys.veloc;pos.galactic", "V", "Velocity relative to the Sun, along the Galaxy's rotation",
     &galactic, OUTPUT_VY, VELOCITY, false},
    {"w", "uvw", "km/s", "phys.veloc;pos.galactic", "W", "Velocity relative to the Sun, toward the north Galactic pole",
     &galactic, OUTPUT_VZ, VELOCITY, false},
    {"u_lsr", "lsr", "km/s", "phys.veloc;pos.lsr", "U_{LSR}", "U relative to the local standard of rest",
     &lsr, OUTPUT_VX, VELOCITY, false},
    {"v_lsr", "lsr", "km/s", "phys.veloc;pos.lsr", "V_{LSR}", "V relative to the local standard of rest",
     &lsr, OUTPUT_VY, VELOCITY, false},
    {"w_lsr", "lsr", "km/s", "phys.veloc;pos.lsr", "W_{LSR}", "W relative to the local standard of rest",
     &lsr, OUTPUT_VZ, VELOCITY, false},

    {"r_cyl", "cylindrical", "pc", "pos.distance;pos.galactocentric", "R", "Distance from the Galaxy's axis",
     &cylindrical_family, CYLINDRICAL_R, 0, true},
    {"phi_cyl", "cylindrical", "deg", "pos.posAng;pos.galactocentric", "φ", "Galactocentric azimuth: 0 at the Sun, growing with the rotation",
     &cylindrical_family, CYLINDRICAL_PHI, 0, false},
    {"z_cyl", "cylindrical", "pc", "pos.cartesian.z;pos.galactocentric", "Z", "Height above the Galactic plane, positive to the north",
     &centred, OUTPUT_Z, 0, false},
    {"vr_cyl", "cylindrical", "km/s", "phys.veloc;pos.galactocentric", "v_R", "Galactocentric radial velocity, positive outward",
     &cylindrical_family, CYLINDRICAL_VR, VELOCITY, false},
    {"vphi_cyl", "cylindrical", "km/s", "phys.veloc;pos.galactocentric", "v_φ", "Galactocentric azimuthal velocity, positive with the rotation",
     &cylindrical_family, CYLINDRICAL_VPHI, VELOCITY, false},
    {"vz_cyl", "cylindrical", "km/s", "phys.veloc;pos.galactocentric", "v_Z", "Galactocentric vertical velocity, positive to the north",
     &centred, OUTPUT_VZ, VELOCITY, false},

    {"energy", "orbit", "km^2/s^2", "phys.energy", "E", "Orbital energy per unit mass, zero at infinity",
     &energy_family, 0, VELOCITY, false},
    {"lz", "orbit", "kpc km/s", "phys.angMomentum", "L_z", "Angular momentum per unit mass, positive with the rotation",
     &cylindrical_family, CYLINDRICAL_LZ, VELOCITY, false},
    {"peri", "orbit", "pc", "pos.distance;pos.galactocentric;stat.min", "r_{peri}", "Least distance from the Galactic centre during orbit-time",
     &orbit_family, ORBIT_PERI, VELOCITY, true},
    {"apo", "orbit", "pc", "pos.distance;pos.galactocentric;stat.max", "r_{apo}", "Greatest distance from the Galactic centre during orbit-time",
     &orbit_family, ORBIT_APO, VELOCITY, true},
    {"ecc", "orbit", "", "src.orbital.eccentricity", "e", "Eccentricity, (apo - peri)/(apo + peri)",
     &orbit_family, ORBIT_ECC, VELOCITY, true},
    {"zmax", "orbit", "pc", "pos.cartesian.z;pos.galactocentric;stat.max", "Z_{max}", "Greatest distance from the Galactic plane during orbit-time",
     &orbit_family, ORBIT_ZMAX, VELOCITY, true},

    {"t_closest", "encounter", "Myr", "time.interval", "t_{closest}", "Time of the closest approach to the Sun, negative in the past",
     &encounter_family, ENCOUNTER_TIME, VELOCITY, false},
    {"d_closest", "encounter", "pc", "pos.distance;stat.min", "d_{closest}", "Distance from the Sun at the closest approach",
     &encounter_family, ENCOUNTER_DISTANCE, VELOCITY, true},
    {"v_closest", "encounter", "km/s", "phys.veloc", "v_{closest}", "Speed relative to the Sun at the closest approach",
     &encounter_family, ENCOUNTER_SPEED, VELOCITY, true},
};
/* clang-format on */
const size_t axis_count = COUNT_OF(axis_table);
_Static_assert(COUNT_OF(axis_table) <= AXES_MOST, "a list must be able to hold every axis");

static bool starts_group(const struct axis *axis)
{
    return axis->group &&
           (axis == axis_table || !axis[-1].group || strcmp(axis[-1].group, axis->group) != 0);
}

static void fail_unknown(const char *name, bool groups_too, struct error *error)
{
    struct text names = {0};
    for (const struct axis *axis = axis_table; axis < axis_table + axis_count; axis++)
        text_append_item(&names, ", ", axis->name);
    const char *separator = "; or the groups ";
    for (const struct axis *axis = axis_table; groups_too && axis < axis_table + axis_count;
         axis++) {
        if (starts_group(axis)) {
            text_append_item(&names, separator, axis->group);
            separator = ", ";
        }
    }
    error_set(error, ERROR_USAGE, "there is no axis '%s'; choose from %s", name,
              text_string(&names));
    text_free(&names);
}

const struct axis *axis_find(const char *name, struct error *error)
{
    for (const struct axis *axis = axis_table; axis < axis_table + axis_count; axis++)
        if (strcasecmp(name, axis->name) == 0)
            return axis;
    fail_unknown(name, false, error);
    return NULL;
}

size_t axis_list_add(struct axis_list *list, const struct axis *axis)
{
    size_t place = 0;
    while (place < list->count && list->items[place] != axis)
        place++;
    if (place == list->count)
        list->items[list->count++] = axis;
    return place;
}

bool axis_list_parse(const char *names, struct axis_list *list, struct error *error)
{
    list->count = 0;
    for (char name[LIST_ITEM_SIZE]; list_next(&names, ',', name);) {
        bool known = false;
        for (const struct axis *axis = axis_table; axis < axis_table + axis_count; axis++) {
            if (strcasecmp(name, axis->name) == 0 ||
                (axis->group && strcasecmp(name, axis->group) == 0)) {
                axis_list_add(list, axis);
                known = true;
            }
        }
        if (!known) {
            fail_unknown(name, true, error);
            return false;
        }
    }
    return true;
}

struct axis_list axis_list_of_outputs(size_t count)
{
    struct axis_list list = {.count = count};
    for (size_t i = 0; i < count; i++)
        list.items[i] = &axis_table[i];
    return list;
}

void axis_list_spell(const struct axis_list *list, struct text *out)
{
    for (size_t i = 0; i < list->count; i++)
        text_printf(out, "%s%s", i ? "," : "", list->items[i]->name);
}

const char *axis_standard_unit(const struct axis *axis)
{
    return strcmp(axis->unit, "kpc km/s") == 0   ? "kpc.km/s"
           : strcmp(axis->unit, "km^2/s^2") == 0 ? "km**2/s**2"
                                                 : axis->unit;
}

struct axis_needs axis_list_needs(const struct axis_list *list)
{
    struct axis_needs needs = {0};
    for (size_t i = 0; i < list->count; i++) {
        const struct axis *axis = list->items[i];
        needs.frame |= axis->family == &chosen && axis->column < STATE_COUNT;
        needs.sun |= axis->family->basis == BASIS_CENTRED;
        needs.lsr |= axis->family->basis == BASIS_LSR;
        needs.potential |= axis->family->uses_potential;
        needs.integrates |= axis->family->integrates;
        needs.mapped |= !axis_is_cartesian(axis);
    }
    return needs;
}
