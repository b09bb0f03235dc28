#include "study/figures/density.h"

#include "estimate/quantiles.h"
#include "propagate/analytic.h"

#include <stdlib.h>
#include <string.h>

#define TAIL 0.05 /* on either side of the central range */

static const struct density_axis galaxy_axis_kpc = {-40, 0.2, 400};
static const struct density_axis colour_axis = {-1, 0.025, 320};
static const struct density_axis magnitude_axis = {-10, 0.1, 300};

bool density_add_map(struct density *density, struct density_axis x, struct density_axis y,
                     struct error *error)
{
    int64_t *counts = calloc((size_t)x.cells * (size_t)y.cells, sizeof *counts);
    density->map[density->map_count++] = (struct density_map){.x = x, .y = y, .counts = counts};
    if (!density->points)
        density->points = malloc(DENSITY_POINTS_MOST * sizeof *density->points);
    return (counts && density->points) || memory_failure(error);
}

/* −1 for a point off the map. */
static int find_cell(const struct density_map *map, double x, double y)
{
    double column = (x - map->x.low) / map->x.step, row = (y - map->y.low) / map->y.step;
    bool is_inside = column >= 0 && column < map->x.cells && row >= 0 && row < map->y.cells;
    return is_inside ? (int)row * map->x.cells + (int)column : -1;
}

void density_add(struct density *density, const double point[3])
{
    if (density->count < DENSITY_POINTS_MOST)
        memcpy(density->points[density->count], point, sizeof *density->points);
    density->count++;
    for (int i = 0; i < density->map_count; i++) {
        struct density_map *map = &density->map[i];
        int cell = find_cell(map, point[0], point[1 + i]);
        ++*(cell < 0 ? &map->beyond : &map->counts[cell]);
    }
}

static void set_fences(double low, double high, double reach, double fences[2])
{
    double beyond = isinf(reach) ? reach : reach * (high - low);
    fences[0] = low - beyond;
    fences[1] = high + beyond;
}

static void take_if_within(double value, const double fences[2], double range[2])
{
    if (value >= fences[0] && value <= fences[1]) {
        range[0] = fmin(range[0], value);
        range[1] = fmax(range[1], value);
    }
}

void range_without_outliers(double *values, size_t count, double reach, double range[2])
{
    double fences[2];
    range[0] = quantile_of(values, count, TAIL);
    range[1] = quantile_of(values, count, 1 - TAIL);
    set_fences(range[0], range[1], reach, fences);
    for (size_t i = 0; i < count; i++)
        take_if_within(values[i], fences, range);
}

/* The stars in one column of a map, or in one row. */
static int64_t count_line(const struct density_map *map, bool is_row, int line)
{
    int64_t count = 0;
    for (int i = 0; i < (is_row ? map->x.cells : map->y.cells); i++)
        count += map->counts[is_row ? line * map->x.cells + i : i * map->x.cells + line];
    return count;
}

static void range_of_cells(const struct density_map *map, bool is_row, int64_t count, double reach,
                           double range[2])
{
    const struct density_axis *axis = is_row ? &map->y : &map->x;
    double below = 0, fences[2];
    for (int line = 0; line < axis->cells; line++) {
        if (below <= TAIL)
            range[0] = axis->low + line * axis->step;
        if (below < 1 - TAIL)
            range[1] = axis->low + (line + 1) * axis->step;
        below += (double)count_line(map, is_row, line) / (double)count;
    }
    set_fences(range[0], range[1], reach, fences);
    for (int line = 0; line < axis->cells; line++)
        for (int side = 0; side < 2 && count_line(map, is_row, line); side++)
            take_if_within(axis->low + (line + side) * axis->step, fences, range);
}

void density_range(const struct density *density, int side, double reach, double range[2])
{
    const struct density_map *map = &density->map[side == 2];
    if (!density_has_points(density)) {
        range_of_cells(map, side > 0, density->count - map->beyond, reach, range);
        return;
    }
    double values[DENSITY_POINTS_MOST];
    for (int64_t i = 0; i < density->count; i++)
        values[i] = density->points[i][side];
    range_without_outliers(values, (size_t)density->count, reach, range);
}

struct counting {
    const struct study *study;
    enum density_kind kind;
    double max_fraction;
    struct density *density;
    int64_t beyond_cut, without_light, off_map;
};

static void place_in_galaxy(const struct study *study, const struct star *star, double kpc[3])
{
    struct moments local;
    if (star_has_prior(star))
        method_propagate(METHOD_CLOSED, star, NULL, &local);
    else
        second_order_propagate(star, &local);
    const struct moments moments = moments_in_frame(&local, star, &study->frame);
    for (int k = 0; k < 3; k++)
        kpc[k] = moments.mean[OUTPUT_X + k] / 1000;
}

/* A star is on every map or on none, so that one count holds. */
static void count_star(struct counting *counting, const struct source *source,
                       const struct star *star)
{
    struct density *density = counting->density;
    double point[3] = {source->bp_rp};
    if (counting->kind == DENSITY_GALAXY)
        place_in_galaxy(counting->study, star, point);
    else if (star_has_prior(star))
        point[1] = source->g_mag - 5 * log10(star->posterior_mean_pc) + 5;
    else
        point[1] = source->g_mag + 5 * log10(star->value[INPUT_PARALLAX]) - 10;
    for (int i = 0; i < density->map_count; i++) {
        if (find_cell(&density->map[i], point[0], point[1 + i]) < 0) {
            counting->off_map++;
            return;
        }
    }
    density_add(density, point);
    applied_add(&density->census.applied, star);
    census_add_flags(&density->census, star->flags);
}

static void count_source(struct counting *counting, struct source *source)
{
    struct star star;
    enum defect defect = study_prepare(counting->study, source, &star);
    census_add_source(&counting->density->census, source, defect);
    if (defect)
        return;
    if (!star_is_within_cut(&star, counting->max_fraction))
        counting->beyond_cut++;
    else if (counting->kind == DENSITY_HR && (isnan(source->bp_rp) || isnan(source->g_mag)))
        counting->without_light++;
    else
        count_star(counting, source, &star);
}

static bool account(const struct counting *counting, struct error *error)
{
    struct text *notes = counting->study->notes;
    census_describe_defects(&counting->density->census, notes);
    note_left_out(notes, counting->beyond_cut, REASON_BEYOND_CUT);
    note_left_out(notes, counting->without_light, "no phot_g_mean_mag or no bp_rp");
    note_left_out(notes, counting->off_map, "off the map");
    return counting->density->count || failure(error, "no star is left to draw");
}

bool density_count(const struct study *study, const struct stream_input *input,
                   enum density_kind kind, double max_fraction, struct density *density,
                   struct error *error)
{
    for (int i = 0; i < (kind == DENSITY_GALAXY ? 2 : 1); i++)
        if (!(kind == DENSITY_GALAXY
                  ? density_add_map(density, galaxy_axis_kpc, galaxy_axis_kpc, error)
                  : density_add_map(density, colour_axis, magnitude_axis, error)))
            return false;

    struct counting counting = {
        .study = study, .kind = kind, .max_fraction = max_fraction, .density = density};
    struct source_stream *stream = source_stream_open(study, input, error);
    enum read_status status = stream ? READ_ROW : READ_FAILED;
    struct source source;
    for (int64_t met = 1;
         status == READ_ROW && (status = source_stream_next(stream, &source, error)) == READ_ROW;
         met++) {
        count_source(&counting, &source);
        if (met % 8192 == 0 && !source_stream_report(stream, "counting stars", error))
            status = READ_FAILED;
    }
    source_stream_close(stream);
    return status == READ_END && account(&counting, error);
}

void density_free(struct density *density)
{
    for (int i = 0; i < density->map_count; i++)
        free(density->map[i].counts);
    free(density->points);
}
