#include "astro/frame.h"

#include "base/parse.h"

#include <strings.h>

#include "astro/units.h"

#include <stddef.h>

const char *const frame_names[FRAME_COUNT + 1] = {"equatorial", "galactic", "galactocentric", NULL};

/* From α_NGP = 192.85947789477606°, δ_NGP = 27.128252414968028°, l_NCP = 122.93192525541662°. */
const struct rotation galactic_rotation = {{
    {-0.054875657712592, -0.873437051955616, -0.483835073616715},
    {0.494109437192727, -0.444829721223295, 0.746982183986667},
    {-0.867666137559658, -0.198076337273001, 0.455983813687302},
}};

enum { ABOUT_X, ABOUT_Y, ABOUT_Z };

/* Follows `rotation` with a turn of the axes about one of them. */
static void turn_axes(struct rotation *rotation, int axis, double angle_rad)
{
    double *first = rotation->row[(axis + 1) % 3], *second = rotation->row[(axis + 2) % 3];
    for (int i = 0; i < 3; i++) {
        double turned = cos(angle_rad) * first[i] + sin(angle_rad) * second[i];
        second[i] = cos(angle_rad) * second[i] - sin(angle_rad) * first[i];
        first[i] = turned;
    }
}

/* Astropy's definition: aim x at the centre, roll the plane level, then tilt by the Sun's height.
 */
static void centre_on_galaxy(struct frame *frame, const struct sun *sun)
{
    double tilt_rad = asin(sun->height_pc / sun->distance_pc);
    turn_axes(&frame->rotation, ABOUT_Z, 266.4051 * RADIANS_PER_DEGREE);
    turn_axes(&frame->rotation, ABOUT_Y, 28.936175 * RADIANS_PER_DEGREE);
    turn_axes(&frame->rotation, ABOUT_X, 58.5986320306 * RADIANS_PER_DEGREE);
    turn_axes(&frame->rotation, ABOUT_Y, -tilt_rad);
    frame->origin[0] = -sun->distance_pc * cos(tilt_rad);
    frame->origin[2] = sun->height_pc;
    for (int i = 0; i < 3; i++)
        frame->origin[3 + i] = sun->velocity_kms[i];
}

struct frame frame_make(enum frame_kind kind, const struct sun *sun)
{
    struct frame frame = {.kind = kind, .rotation = {{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}}};
    if (kind == FRAME_GALACTIC)
        frame.rotation = galactic_rotation;
    if (kind == FRAME_GALACTOCENTRIC)
        centre_on_galaxy(&frame, sun);
    return frame;
}

bool frame_parse(const char *name, enum frame_kind *kind, struct error *error)
{
    int choice = FRAME_EQUATORIAL;
    if (strcasecmp(name, "icrs") != 0 && !parse_choice(name, frame_names, &choice, error))
        return false;
    *kind = choice;
    return true;
}
