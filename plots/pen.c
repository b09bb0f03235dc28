#include "plots/pen.h"

#include "base/array.h"
#include "base/number.h"

#include <math.h>
#include <string.h>

const unsigned map_colours[MAP_COLOURS] = {0x440154, 0x46327e, 0x365c8d, 0x277f8e,
                                           0x1fa187, 0x4ac16d, 0xa0da39, 0xfde725};

/* The later methods are dashed, because they often lie exactly on the second order's curve. */
static const struct analytic_look {
    const char *name, *label;
    struct pen pen;
} analytic_looks[] = {
    {"linear", "Linear", {RGB_RED, 'L', .marker = 5}},
    {"second", "Second order", {RGB_BLUE, 'S', .marker = 7}},
    {"closed", "Closed form", {RGB_GREEN, 'C', .marker = 13, .dash = DASH_LONG}},
    {"unscented", "Unscented", {RGB_PINK, 'U', .marker = 9, .dash = DASH_DOTS}},
    {NULL, NULL, {RGB_BLACK, 'A', .marker = 15, .dash = DASH_MIXED}}, /* any other */
};

static const struct analytic_look *look_of(struct method method)
{
    const struct analytic_look *look = analytic_looks;
    while (look->name && strcmp(look->name, method.analytic->name) != 0)
        look++;
    return look;
}

struct pen method_pen(struct method method)
{
    static const struct pen by_power[] = {
        {0x999933, '2', .marker = 1},  {RGB_ORANGE, '3', .marker = 8},
        {RGB_SKY, '4', .marker = 10},  {0x882255, '5', .marker = 4},
        {0x332288, '6', .marker = 6},  {0x444444, '7', .marker = 12},
        {0x44aa99, '8', .marker = 14}, {0xaa4499, '9', .marker = 3}};
    if (method.analytic)
        return look_of(method)->pen;
    double power = log10((double)method.samples);
    struct pen pen = by_power[(size_t)fmin(fmax(round(power), 2), 9) - 2];
    return power == pen.letter - '0' ? pen : (struct pen){pen.rgb, 'M', .marker = 2};
}

struct pen method_pen_among(const struct method_list *methods, size_t place)
{
    static const struct pen spare[] = {
        {0, 'N', .marker = 11}, {0, 'O', .marker = 15}, {0, 'P', .marker = 3}};
    struct pen pen = method_pen(methods->items[place]);
    size_t alike = 0;
    for (size_t m = 0; m < place; m++) {
        struct pen earlier = method_pen(methods->items[m]);
        alike += earlier.rgb == pen.rgb && earlier.marker == pen.marker;
    }
    if (!alike)
        return pen;
    struct pen other = spare[(alike - 1) % COUNT_OF(spare)];
    other.rgb = pen.rgb;
    return other;
}

struct label method_legend(struct method method)
{
    if (method.analytic)
        return label_of("%s",
                        look_of(method)->name ? look_of(method)->label : method.analytic->name);
    double power = log10((double)method.samples);
    return label_of("MC %s", power == round(power) && power >= 2
                                 ? label_power((int)power).text
                                 : number_grouped(method.samples).text);
}

struct label method_words(struct method method)
{
    return method.analytic ? method_legend(method)
                           : label_of("MC %s", number_grouped(method.samples).text);
}
