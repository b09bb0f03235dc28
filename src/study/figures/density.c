#include "study/figures/density.h"

#include "propagate/analytic.h"

#include <stdlib.h>

static const struct density_axis galaxy_axis_kpc = {-40, 0.2, 400};
static const struct density_axis colour_axis = {-1, 0.025, 320};
static const struct density_axis magnitude_axis = {-10, 0.1, 300};

struct counting {
    const struct study *study;
    enum density_kind kind;
    double max_fraction;
    struct density *density;
    struct census census;
    int64_t beyond_cut, without_light;
};

static bool add_map(struct density *density, struct density_axis x, struct density_axis y)
{
    int64_t *counts = calloc((size_t)x.cells * (size_t)y.cells, sizeof *counts);
    density->map[density->map_count++] = (struct density_map){.x = x, .y = y, .counts = counts};
    return counts;
}

/* −1 for a point off the map. */
static int find_cell(const struct density_map *map, double x, double y)
{
    double column = (x - map->x.low) / map->x.step, row = (y - map->y.low) / map->y.step;
    bool is_inside = column >= 0 && column < map->x.cells && row >= 0 && row < map->y.cells;
    return is_inside ? (int)row * map->x.cells + (int)column : -1;
}

/* `y` has a value for each map. A star is on all of them or on none, so that one count holds. */
static void count_point(struct density *density, double x, const double y[2])
{
    for (int i = 0; i < density->map_count; i++)
        if (find_cell(&density->map[i], x, y[i]) < 0)
            return;
    for (int i = 0; i < density->map_count; i++) {
        density->map[i].counts[find_cell(&density->map[i], x, y[i])]++;
        density->map[i].inside++;
    }
}

static void count_source(struct counting *counting, struct source *source)
{
    struct star star;
    enum defect defect = study_prepare(counting->study, source, &star);
    census_add_source(&counting->census, source, defect);
    if (defect)
        return;
    if (!(star_fraction(&star) > 0 && star_fraction(&star) < counting->max_fraction)) {
        counting->beyond_cut++;
    } else if (counting->kind == DENSITY_GALAXY) {
        struct moments local;
        second_order_propagate(&star, &local);
        const struct moments moments = moments_in_frame(&local, &star, &counting->study->frame);
        count_point(counting->density, moments.mean[OUTPUT_X] / 1000,
                    (double[2]){moments.mean[OUTPUT_Y] / 1000, moments.mean[OUTPUT_Z] / 1000});
    } else if (isnan(source->bp_rp) || isnan(source->g_mag)) {
        counting->without_light++;
    } else {
        double absolute_g = source->g_mag + 5 * log10(star.value[INPUT_PARALLAX]) - 10;
        count_point(counting->density, source->bp_rp, (double[2]){absolute_g});
    }
}

static bool account(const struct counting *counting, struct error *error)
{
    struct text *notes = counting->study->notes;
    int64_t inside = counting->density->map[0].inside;
    int64_t placed =
        counting->census.defects[DEFECT_NONE] - counting->beyond_cut - counting->without_light;
    census_describe_defects(&counting->census, notes);
    note_left_out(notes, counting->beyond_cut, "parallax fraction outside the cut");
    note_left_out(notes, counting->without_light, "no phot_g_mean_mag or no bp_rp");
    note_left_out(notes, placed - inside, "off the map");
    counting->density->releases = counting->census.releases;
    return inside || failure(error, "no star is left to draw");
}

bool density_count(const struct study *study, const struct stream_input *input,
                   enum density_kind kind, double max_fraction, struct density *density,
                   struct error *error)
{
    bool allocated = true;
    for (int i = 0; i < (kind == DENSITY_GALAXY ? 2 : 1); i++)
        allocated &= kind == DENSITY_GALAXY ? add_map(density, galaxy_axis_kpc, galaxy_axis_kpc)
                                            : add_map(density, colour_axis, magnitude_axis);
    if (!allocated)
        return memory_failure(error);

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
}
