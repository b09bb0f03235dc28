/* The two columns that start every table of bins. */
#pragma once

#include "astro/bins.h"
#include "ui/output/grid.h"

static inline void grid_bin_columns(struct grid *grid)
{
    grid_column(grid, "bin_low", false);
    grid_describe(grid, "", "arith.ratio;stat.min",
                  "Lower edge of parallax_error/parallax, included");
    grid_column(grid, "bin_high", false);
    grid_describe(grid, "", "arith.ratio;stat.max",
                  "Upper edge of parallax_error/parallax, excluded");
}

static inline void grid_bin(struct grid *grid, const struct bins *bins, int bin)
{
    grid_real(grid, bins->edge[bin]);
    grid_real(grid, bins->edge[bin + 1]);
}
