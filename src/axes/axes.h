/* The table of axes: every quantity that can be estimated for a star. */
#pragma once

#include "axes/family.h"
#include "base/text.h"
#include "propagate/mapped.h"

struct axis {
    const char *name;  /* in commands and column names */
    const char *group; /* a name that stands for several axes, or NULL */
    const char *unit;  /* for people: "km/s", "kpc km/s"; "" for none */
    const char *ucd;
    const char *label; /* for figures, in gnuplot's enhanced text */
    const char *description;
    const struct axis_family *family;
    int column;          /* among the family's */
    unsigned emptied_by; /* the flags of a star that lacks its measurements */
    bool positive;       /* a size, so that a relative offset means something */
};

/* The first OUTPUT_COUNT rows are those of enum output. */
extern const struct axis axis_table[];
extern const size_t axis_count;

enum { AXES_MOST = MAPPED_MOST };

struct axis_list {
    size_t count;
    const struct axis *items[AXES_MOST];
};

/* One axis by its name, in any case. */
const struct axis *axis_find(const char *name, struct error *error);

/* Names of axes and groups, with commas between. A repeated axis counts once. */
bool axis_list_parse(const char *names, struct axis_list *list, struct error *error);

/* The first `count` of x, y, z, vx, vy, vz, r, vt, so that enum output indexes an estimate. */
struct axis_list axis_list_of_outputs(size_t count);

/* Returns the axis's place, where it has been added unless it was there. */
size_t axis_list_add(struct axis_list *list, const struct axis *axis);

/* With commas between. */
void axis_list_spell(const struct axis_list *list, struct text *out);

/* The unit in the standard form that VOTable, FITS and ECSV take: "kpc.km/s". */
const char *axis_standard_unit(const struct axis *axis);

static inline bool axis_applies(const struct axis *axis, const struct star *star)
{
    return !(star->flags & axis->emptied_by);
}

/* Whether the axis is r, vt or a component of the state in some frame. Moments give these. */
static inline bool axis_is_cartesian(const struct axis *axis)
{
    return !axis->family->map;
}

/* The settings that a list of axes depends on. Its captions must name them. */
struct axis_needs {
    bool frame, sun, lsr, potential;
    bool integrates; /* and so depends on orbit-time, and is slow */
    bool mapped;     /* some axis is not Cartesian */
};

struct axis_needs axis_list_needs(const struct axis_list *list);
