/* The points are sheared and scaled until they are round, so that one grid suits even a needle of
 * a cloud. Their smoothed density is read off at each point, and a level is the quantile of those
 * readings that leaves its share above it. Marching squares then trace the level. */
#include "study/figures/contours.h"

#include "base/array.h"
#include "study/draws.h"

#include <string.h>

enum { NODES = 97 };
#define NODES_PER_SIGMA 8.0

/* x = x_centre + x_step u, and y = y_centre + slope (x − x_centre) + y_step v, for a place (u, v)
 * counted in nodes from the grid's middle. */
struct shear {
    double x_centre, x_step, slope, y_centre, y_step;
};

struct terrain {
    struct shear shear;
    double density[NODES][NODES];
};

/* A cell's lower node, and the way to the next. */
struct place {
    int column, row;
    double across, up;
};

/* From quantiles, which an outlier cannot move. Reorders `values`. */
static void find_scale(double *values, size_t count, double *centre, double *step)
{
    double width = quantile_of(values, count, 0.84) - quantile_of(values, count, 0.16);
    *centre = quantile_of(values, count, 0.5);
    *step = width / 2 / NODES_PER_SIGMA;
}

/* Least squares, over the points that the grid reaches in x. */
static double find_slope(const double *x, const double *y, size_t count, const struct shear *shear,
                         double y_centre, double y_step)
{
    double n = 0, sum_x = 0, sum_y = 0, xx = 0, xy = 0;
    for (size_t i = 0; i < count; i++) {
        double dx = x[i] - shear->x_centre, dy = y[i] - y_centre;
        if (fabs(dx) > shear->x_step * NODES / 2 || fabs(dy) > y_step * NODES / 2)
            continue;
        n++;
        sum_x += dx;
        sum_y += dy;
        xx += dx * dx;
        xy += dx * dy;
    }
    double spread = n * xx - sum_x * sum_x;
    return spread > 0 ? (n * xy - sum_x * sum_y) / spread : 0;
}

static struct shear find_shear(const double *x, const double *y, size_t count, double *scratch)
{
    struct shear shear;
    find_scale(memcpy(scratch, x, count * sizeof *x), count, &shear.x_centre, &shear.x_step);
    find_scale(memcpy(scratch, y, count * sizeof *y), count, &shear.y_centre, &shear.y_step);
    shear.slope = find_slope(x, y, count, &shear, shear.y_centre, shear.y_step);
    for (size_t i = 0; i < count; i++)
        scratch[i] = y[i] - shear.slope * (x[i] - shear.x_centre);
    find_scale(scratch, count, &shear.y_centre, &shear.y_step);
    return shear;
}

/* False for a point off the grid. */
static bool locate(const struct shear *shear, double x, double y, struct place *place)
{
    double dx = x - shear->x_centre, dy = y - shear->slope * dx - shear->y_centre;
    double u = (shear->x_step > 0 ? dx / shear->x_step : 0) + (NODES - 1) / 2.0;
    double v = (shear->y_step > 0 ? dy / shear->y_step : 0) + (NODES - 1) / 2.0;
    if (!(u >= 0 && u < NODES - 1 && v >= 0 && v < NODES - 1))
        return false;
    *place = (struct place){(int)u, (int)v, u - floor(u), v - floor(v)};
    return true;
}

static double corner_weight(const struct place *place, int right, int above)
{
    return (right ? place->across : 1 - place->across) * (above ? place->up : 1 - place->up);
}

/* Smooths along rows and transposes, so that twice does both axes. The rim stays 0, which closes
 * every contour. */
static void smooth_and_transpose(double density[NODES][NODES], double width_nodes)
{
    double weight[NODES], smoothed[NODES][NODES] = {0};
    int reach = (int)fmin(4 * width_nodes, NODES - 1);
    for (int k = 0; k <= reach; k++)
        weight[k] = exp(-k * k / (2 * width_nodes * width_nodes));
    for (int i = 0; i < NODES; i++)
        for (int j = 1; j < NODES - 1; j++)
            for (int k = j < reach ? 0 : j - reach; k <= j + reach && k < NODES; k++)
                smoothed[j][i] += weight[abs(k - j)] * density[i][k];
    memcpy(density, smoothed, sizeof smoothed);
}

static void estimate_density(const double *x, const double *y, size_t count,
                             struct terrain *terrain)
{
    struct place place;
    for (size_t i = 0; i < count; i++)
        if (locate(&terrain->shear, x[i], y[i], &place))
            for (int corner = 0; corner < 4; corner++)
                terrain->density[place.column + corner % 2][place.row + corner / 2] +=
                    corner_weight(&place, corner % 2, corner / 2);
    /* Somewhat over Scott's rule: the levels make up for the blur, and the curves are steadier. */
    double width_nodes = 1.4 * NODES_PER_SIGMA * pow((double)count, -1.0 / 6);
    smooth_and_transpose(terrain->density, width_nodes);
    smooth_and_transpose(terrain->density, width_nodes);
}

static double density_at(const struct terrain *terrain, double x, double y)
{
    struct place place;
    double density = 0;
    if (locate(&terrain->shear, x, y, &place))
        for (int corner = 0; corner < 4; corner++)
            density += terrain->density[place.column + corner % 2][place.row + corner / 2] *
                       corner_weight(&place, corner % 2, corner / 2);
    return density;
}

/* Walks round a cell, and joins the places where the density crosses `height`, two by two. */
static bool trace_cell(const struct terrain *terrain, int column, int row, int level, double height,
                       struct contours *contours)
{
    static const int du[5] = {0, 1, 1, 0, 0}, dv[5] = {0, 0, 1, 1, 0};
    const struct shear *shear = &terrain->shear;
    struct segment segment = {.level = level};
    int ends = 0;
    for (int side = 0; side < 4; side++) {
        double from = terrain->density[column + du[side]][row + dv[side]];
        double to = terrain->density[column + du[side + 1]][row + dv[side + 1]];
        if ((from >= height) == (to >= height))
            continue;
        double way = (height - from) / (to - from), middle = (NODES - 1) / 2.0;
        double dx = shear->x_step * (column + du[side] + way * (du[side + 1] - du[side]) - middle);
        double dy = shear->y_step * (row + dv[side] + way * (dv[side + 1] - dv[side]) - middle);
        segment.x[ends] = shear->x_centre + dx;
        segment.y[ends] = shear->y_centre + shear->slope * dx + dy;
        if (++ends < 2)
            continue;
        ends = 0;
        struct segment *segments = array_reserve(contours->segments, &contours->capacity,
                                                 contours->count + 1, sizeof *segments);
        if (!segments)
            return false;
        contours->segments = segments;
        segments[contours->count++] = segment;
    }
    return true;
}

static bool trace_levels(const struct terrain *terrain, double *readings, size_t count,
                         struct contours *contours)
{
    for (int level = 0; level < CONTOUR_LEVELS; level++) {
        double height = quantile_of(readings, count, 1 - contour_share(level));
        for (int column = 0; column < NODES - 1 && height > 0; column++)
            for (int row = 0; row < NODES - 1; row++)
                if (!trace_cell(terrain, column, row, level, height, contours))
                    return false;
    }
    return true;
}

bool contours_trace(const double *x, const double *y, size_t count, struct contours *contours,
                    struct error *error)
{
    struct terrain *terrain = calloc(1, sizeof *terrain);
    double *scratch = malloc(count * sizeof *scratch);
    bool ok = terrain && scratch;
    if (ok)
        terrain->shear = find_shear(x, y, count, scratch);
    if (ok && (terrain->shear.x_step > 0 || terrain->shear.y_step > 0)) {
        estimate_density(x, y, count, terrain);
        for (size_t i = 0; i < count; i++)
            scratch[i] = density_at(terrain, x[i], y[i]);
        ok = trace_levels(terrain, scratch, count, contours);
    }
    free(terrain);
    free(scratch);
    return ok || memory_failure(error);
}

void contours_free(struct contours *contours)
{
    free(contours->segments);
    *contours = (struct contours){0};
}
