#include "plots/axis.h"

#include <stdio.h>
#include <stdlib.h>

/* The least of 1, 2 or 5 times a power of ten that is at least `least`. */
static double round_step(double least)
{
    double decade = pow(10, floor(log10(least)));
    return least <= decade       ? decade
           : least <= 2 * decade ? 2 * decade
           : least <= 5 * decade ? 5 * decade
                                 : 10 * decade;
}

struct plot_axis axis_fit(double low, double high, int most_ticks)
{
    double span = high - low, centre = (low + high) / 2;
    int power = (int)floor(log10(span));
    struct plot_axis axis = {.unit = 1};
    if (fabs(centre) > 50 * span) {
        double grain = pow(10, power - 1);
        axis.offset = round(centre / grain) * grain;
        axis.offset_decimals = power < 1 ? 1 - power : 0;
    }
    if (power < -1 || power > 4) {
        axis.unit_power = 3 * (int)floor(power / 3.0);
        axis.unit = pow(10, axis.unit_power);
    }
    axis.low = axis_show(&axis, low);
    axis.high = axis_show(&axis, high);
    axis.tick = round_step((axis.high - axis.low) / most_ticks);
    axis.tick_decimals = (int)fmax(-floor(log10(axis.tick) + 1e-9), 0);
    return axis;
}

struct axis_label axis_label(const struct plot_axis *axis, enum output output, bool typeset)
{
    static const char *const typeset_names[OUTPUT_COUNT] = {
        "{/:Italic x}",   "{/:Italic y}",   "{/:Italic z}", "{/:Italic v_x}",
        "{/:Italic v_y}", "{/:Italic v_z}", "{/:Italic r}", "{/:Italic v}_t"};
    const char *name = typeset ? typeset_names[output] : output_names[output];
    const char *sign = axis->offset < 0 ? "+" : typeset ? "−" : "-";
    struct axis_label label;
    /* The offset is not scaled, so it needs its own unit where the ticks have another. */
    snprintf(label.name, sizeof label.name, axis->offset == 0 ? "%s" : "%s %s %.*f%s%s", name, sign,
             axis->offset_decimals, fabs(axis->offset), axis->unit_power ? " " : "",
             axis->unit_power ? output_units[output] : "");

    char scale[16] = "";
    if (axis->unit_power)
        snprintf(scale, sizeof scale, typeset ? "10^{%s%d} " : "1e%s%d ",
                 axis->unit_power > 0 ? ""
                 : typeset            ? "−"
                                      : "-",
                 abs(axis->unit_power));
    snprintf(label.unit, sizeof label.unit, "(%s%s)", scale, output_units[output]);
    return label;
}
