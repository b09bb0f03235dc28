#include "plots/figures.h"

/* Cells that a figure shows: the first and last along x, then along y. */
struct crop {
    int first[2], last[2];
};

static void crop_include(struct crop *crop, int axis, int cell)
{
    crop->first[axis] = cell < crop->first[axis] ? cell : crop->first[axis];
    crop->last[axis] = cell > crop->last[axis] ? cell : crop->last[axis];
}

/* Writes the occupied cells, and returns the crop that holds them. */
static struct crop write_cells(struct figure *figure, const char *name,
                               const struct density_map *map, double *fullest)
{
    struct crop crop = {{map->x.cells, map->y.cells}, {0, 0}};
    figure_block_begin(figure, name);
    for (int row = 0; row < map->y.cells; row++) {
        for (int column = 0; column < map->x.cells; column++) {
            double count = (double)map->counts[row * map->x.cells + column];
            if (count == 0)
                continue;
            FIGURE_ROW(figure, density_centre(&map->x, column), density_centre(&map->y, row),
                       count);
            crop_include(&crop, 0, column);
            crop_include(&crop, 1, row);
            *fullest = fmax(*fullest, count);
        }
    }
    figure_set_end(figure);
    figure_block_end(figure);
    return crop;
}

/* The cropped stretch of an axis, widened to hold `low` to `high`, with a margin. */
static void span_of(const struct density_axis *axis, const struct crop *crop, int which, double low,
                    double high, double span[2])
{
    span[0] = fmin(axis->low + crop->first[which] * axis->step, low);
    span[1] = fmax(axis->low + (crop->last[which] + 1) * axis->step, high);
    double margin = 0.03 * (span[1] - span[0]);
    span[0] -= margin;
    span[1] += margin;
}

static void define_cells(struct figure *figure, const struct density_map *map, double fullest)
{
    figure->layout = "density";
    figure_number(figure, "FULLEST", fmax(fullest, 10));
    figure_numbers(figure, "CELL", (double[]){map->x.step, map->y.step}, 2);
}

void figure_galaxy(struct figure *figure, const struct density *density, const double sun_pc[3],
                   const char *caption)
{
    figure_begin(figure, "galaxy", 7.5, 9.5);
    figure->least_text_rows = 36;
    const struct density_map *face = &density->map[0], *edge = &density->map[1];
    double fullest = 0, sun[3] = {sun_pc[0] / 1000, sun_pc[1] / 1000, sun_pc[2] / 1000};
    struct crop face_crop = write_cells(figure, "face_on", face, &fullest);
    struct crop edge_crop = write_cells(figure, "edge_on", edge, &fullest);

    double x[2], y[2], z[2];
    span_of(&face->x, &face_crop, 0, sun[0] - 2, 2, x);
    double width = x[1] - x[0];
    span_of(&face->y, &face_crop, 1, -width / 3, width / 3, y);
    span_of(&edge->y, &edge_crop, 1, -width / 8, width / 8, z);
    figure_numbers(figure, "X", x, 2);
    figure_numbers(figure, "Y", y, 2);
    figure_numbers(figure, "Z", z, 2);
    figure_numbers(figure, "SUN", sun, 3);
    define_cells(figure, face, fullest);

    /* A kpc is as long on every axis. */
    double heights = y[1] - y[0] + z[1] - z[0], inch_per_kpc = fmin(5.5 / width, 8.5 / heights);
    figure->height_in =
        heights * inch_per_kpc + 1.5 + figure_caption(figure, caption, figure->width_in);
    figure_number(figure, "KPC_ACROSS", inch_per_kpc / figure->width_in);
    figure_number(figure, "KPC_UP", inch_per_kpc / figure->height_in);
    figure_number(figure, "INCH_UP", 1 / figure->height_in);
}

void figure_hr(struct figure *figure, const struct density *density, const char *caption)
{
    figure_begin(figure, "hr", 7, 7.5);
    const struct density_map *map = &density->map[0];
    double fullest = 0, colour[2], magnitude[2];
    struct crop crop = write_cells(figure, "cells", map, &fullest);
    span_of(&map->x, &crop, 0, 0, 3, colour);
    span_of(&map->y, &crop, 1, -3, 12, magnitude);
    figure_numbers(figure, "X", colour, 2);
    figure_numbers(figure, "Y", magnitude, 2);
    define_cells(figure, map, fullest);
    figure_caption(figure, caption, figure->width_in);
}
