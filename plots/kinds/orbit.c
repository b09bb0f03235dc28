/* A star's orbit, face-on and in the meridional plane, over orbits drawn from its errors. */
#include "plots/kinds/parts.h"

/* Lines longer than this together would make a vector file too large. */
enum { MOST_POINTS = 30000 };

static struct point project(const double position_pc[3], bool is_face_on)
{
    double x = position_pc[0] / 1000, y = position_pc[1] / 1000;
    return is_face_on ? (struct point){x, y} : (struct point){hypot(x, y), position_pc[2] / 1000};
}

static void add_position(struct figure *figure, const struct orbit_fan *fan, size_t i,
                         bool is_face_on)
{
    struct point point = project(fan->positions_pc[i], is_face_on);
    figure_add_point(figure, point.x, point.y);
}

static void add_path(struct figure *figure, const struct orbit_fan *fan,
                     const struct orbit_path *path, bool is_face_on)
{
    size_t stride = 1 + fan->position_count / MOST_POINTS, last = path->first + path->count - 1;
    for (size_t i = path->first; i < last; i += stride)
        add_position(figure, fan, i, is_face_on);
    add_position(figure, fan, last, is_face_on);
    figure_add_point(figure, NAN, NAN);
}

static void add_end(struct figure *figure, const struct orbit_fan *fan,
                    const struct orbit_path *path, bool is_face_on)
{
    if (path->is_whole)
        add_position(figure, fan, path->first + path->count - 1, is_face_on);
}

static void add_view(struct figure *figure, const struct orbit_fan *fan, const double sun_pc[3],
                     bool is_face_on)
{
    struct panel panel = {
        .title = label_of(is_face_on ? "Face-on" : "Meridional plane"),
        .x = {label_of("{/:Italic %s}", is_face_on ? "x" : "R"), .unit = {"kpc"}},
        .y = {label_of("{/:Italic %s}", is_face_on ? "y" : "z"), .unit = {"kpc"}},
        .aspect = 1,
        .is_to_scale = is_face_on,
    };
    double reach = hypot(sun_pc[0], sun_pc[1]);
    for (size_t i = 0; i < fan->position_count; i++)
        reach = fmax(reach, fmax(fabs(fan->positions_pc[i][0]), fabs(fan->positions_pc[i][1])));
    if (is_face_on) {
        panel.x.low = panel.y.low = -1.08 * reach / 1000;
        panel.x.high = panel.y.high = 1.08 * reach / 1000;
    }
    figure_add_panel(figure, &panel);
    figure_add_series(figure, MARK_LINE,
                      (struct pen){0xa9d3ee, '.', .width_pt = 0.4, .is_faint = true},
                      label_of("%zu drawn orbits", fan->path_count - 1).text);
    for (size_t p = 1; p < fan->path_count; p++)
        add_path(figure, fan, &fan->paths[p], is_face_on);
    figure_add_series(figure, MARK_LINE, (struct pen){RGB_BLACK, 'N', .width_pt = 0.7},
                      "Nominal orbit");
    add_path(figure, fan, &fan->paths[0], is_face_on);

    figure_add_series(figure, MARK_MARKERS,
                      (struct pen){RGB_BLUE, 'e', .marker = 7, .size_pt = 2.6}, "Drawn ends");
    for (size_t p = 1; p < fan->path_count; p++)
        add_end(figure, fan, &fan->paths[p], is_face_on);
    figure_add_series(figure, MARK_MARKERS, (struct pen){RGB_BLACK, 'E', .marker = 5},
                      "Nominal end");
    add_end(figure, fan, &fan->paths[0], is_face_on);
    figure_add_series(figure, MARK_MARKERS,
                      (struct pen){RGB_ORANGE, '*', .marker = 13, .size_pt = 5}, "The star now");
    add_position(figure, fan, 0, is_face_on);
    add_landmarks(figure, project(sun_pc, is_face_on), (struct point){is_face_on ? 0 : NAN, 0});
}

void figure_orbit(struct figure *figure, const struct orbit_fan *fan, const double sun_pc[3])
{
    figure->kind = "orbit";
    figure->columns = 2;
    add_view(figure, fan, sun_pc, true);
    add_view(figure, fan, sun_pc, false);
    size_t broken = 0;
    for (size_t p = 0; p < fan->path_count; p++)
        broken += !fan->paths[p].is_whole;
    if (broken)
        text_printf(&figure->caption, "; %zu of the orbits could not be followed to the end",
                    broken);
    figure_finish(figure);
}
