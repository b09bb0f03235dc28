#include "plots/script.h"

#include "base/embedded.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

#define POINT_SIZE_PT 6.0
#define USUAL_LINE_PT 0.9
#define USUAL_MARKER_PT 3.6
#define USUAL_DOT_PT 1.0
#define GNUPLOT_SCRIPT_SIZE 0.8 /* of a subscript, against its base */

extern const struct embedded_file plot_scripts[];

struct writer {
    const struct figure *figure;
    const struct page *page;
    bool ascii;
    struct text *out;
};

/* Backticks run commands even inside quotes, so whatever is not plainly harmless goes in octal.
 * gnuplot would read a digit after that as part of it. The text must be valid UTF-8. */
static void write_string(struct text *out, const char *text)
{
    text_append(out, "\"");
    bool escaped = false;
    for (const unsigned char *at = (const unsigned char *)text; *at; at++) {
        bool plain = *at >= 128 || isalnum(*at) || strchr(" .,:()=+-/_{}^*", *at);
        escaped = !plain || (escaped && isdigit(*at));
        text_printf(out, escaped ? "\\%03o" : "%c", *at);
    }
    text_append(out, "\"");
}

static void write_label(const struct writer *writer, const char *label, double size_pt)
{
    struct text spelled = {0};
    if (writer->ascii)
        text_append(&spelled, label_plain(label, false).text);
    else
        label_append_enhanced(&spelled, label,
                              fmax(1.01 * LEAST_TEXT_PT / (GNUPLOT_SCRIPT_SIZE * size_pt), 1));
    write_string(writer->out, text_string(&spelled));
    writer->out->failed |= spelled.failed;
    text_free(&spelled);
}

static void write_plain(const struct writer *writer, const char *text)
{
    struct text spelled = {0};
    text_append_spelled(&spelled, text, !writer->ascii);
    write_string(writer->out, text_string(&spelled));
    writer->out->failed |= spelled.failed;
    text_free(&spelled);
}

static void write_texts(const struct writer *writer)
{
    static const char *const anchors[] = {"left", "center", "center rotate by 90"};
    const struct page *page = writer->page;
    for (size_t n = 0; n < page->text_count; n++) {
        const struct page_text *text = &page->texts[n];
        text_append(writer->out, "set label ");
        if (text->is_label)
            write_label(writer, text_string(&text->text), text->size_pt);
        else
            write_plain(writer, text_string(&text->text));
        text_printf(writer->out, " at screen X(%.1f), Y(%.1f) %s font ',%g' front%s\n", text->x,
                    text->y, anchors[text->anchor], text->size_pt,
                    text->is_label ? "" : " noenhanced");
    }
}

static void write_line_style(struct text *out, const struct pen *pen)
{
    text_printf(out, " linecolor rgb '#%06x' linewidth %g dashtype %d", pen->rgb,
                pen->width_pt ? pen->width_pt : USUAL_LINE_PT, (int)pen->dash + 1);
}

static void write_point_style(struct text *out, const struct series *series, double least_pt)
{
    const struct pen *pen = &series->pen;
    bool is_dot = series->mark == MARK_DOTS;
    double size_pt = pen->size_pt ? pen->size_pt : is_dot ? USUAL_DOT_PT : USUAL_MARKER_PT;
    text_printf(out, " pointtype %d pointsize %.3g * POINT linecolor rgb '#%06x' linewidth %g",
                is_dot ? 7 : pen->marker, fmax(size_pt, least_pt) / POINT_SIZE_PT, pen->rgb,
                is_dot          ? 0.05
                : pen->width_pt ? pen->width_pt
                                : 0.7);
}

static bool has_line(enum mark mark)
{
    return mark == MARK_LINE || mark == MARK_CURVE || mark == MARK_DETAIL || mark == MARK_EDGES;
}

static bool has_points(enum mark mark)
{
    return mark == MARK_CURVE || mark == MARK_MARKERS || mark == MARK_DOTS;
}

static void write_legend_sample(struct text *out, const struct series *series, struct frame_box box)
{
    double right = box.left + box.width, middle = box.top + box.height / 2;
    if (series->mark == MARK_AREA)
        text_printf(out,
                    "set object rectangle from screen X(%.1f), Y(%.1f) to screen X(%.1f), Y(%.1f) "
                    "fillcolor rgb '#%06x' fillstyle solid noborder\n",
                    box.left, middle - 3, right, middle + 3, series->pen.rgb);
    for (int side = 0; series->mark == MARK_EDGES && side < 2; side++) {
        double x = side ? right - 3 : box.left + 3;
        text_printf(out, "set arrow from screen X(%.1f), Y(%.1f) to screen X(%.1f), Y(%.1f) nohead",
                    x, box.top, x, box.top + box.height);
        write_line_style(out, &series->pen);
        text_append(out, "\n");
    }
    if (has_line(series->mark) && series->mark != MARK_EDGES) {
        text_printf(out, "set arrow from screen X(%.1f), Y(%.1f) to screen X(%.1f), Y(%.1f) nohead",
                    box.left, middle, right, middle);
        write_line_style(out, &series->pen);
        text_append(out, "\n");
    }
    if (has_points(series->mark)) {
        text_printf(out, "set label '' at screen X(%.1f), Y(%.1f) front point",
                    box.left + box.width / 2, middle);
        write_point_style(out, series, 2);
        text_append(out, "\n");
    }
}

/* `name` is x, y or cb. */
static void write_scale(const struct writer *writer, const char *name, const struct scale *scale,
                        const struct ticks *ticks, bool is_labelled)
{
    struct text *out = writer->out;
    text_printf(out, "unset logscale %s\nset %srange [%.17e:%.17e]\n", name, name, scale->low,
                scale->high);
    if (scale->is_log)
        text_printf(out, "set logscale %s\n", name);
    text_printf(out, ticks->count ? "set %stics font ',%g' (" : "unset %stics\n", name,
                writer->page->tick_pt);
    for (int i = 0; i < ticks->count; i++) {
        const struct tick *tick = &ticks->items[i];
        write_label(writer, is_labelled ? tick->label : "", writer->page->tick_pt);
        text_printf(out, " %#.15g%s%s", tick->value, *tick->label || !scale->is_log ? "" : " 1",
                    i + 1 < ticks->count ? ", " : ")\n");
    }
}

/* Within `slack` of the scale's range, and to about a ten-thousandth of that range. */
static void write_value(struct text *out, const struct scale *scale, double value, double slack)
{
    double share = scale_share(scale, value), kept = fmin(fmax(share, -slack), 1 + slack);
    if (kept != share || isinf(value) || (scale->is_log && value <= 0))
        value = scale_value(scale, kept);
    double span = fabs(scale->high - scale->low), size = fmax(fabs(scale->low), fabs(scale->high));
    text_printf(out, "%.*g", (int)fmin(6 + log10(fmax(size / span, 1)), 17), value);
}

static void write_points(const struct writer *writer, size_t s)
{
    const struct series *series = &writer->figure->series[s];
    const struct panel *panel = &writer->figure->panels[series->panel];
    /* An area must stay inside; a line only near enough for gnuplot to clip it exactly. */
    double slack = series->mark == MARK_AREA ? 0 : panel->x.is_log || panel->y.is_log ? 10 : 1e4;
    struct label name = label_plain(series->name.text, true);
    text_printf(writer->out, "%s%s%s$series%zu << END\n", *name.text ? "# " : "", name.text,
                *name.text ? "\n" : "", s + 1);
    bool is_in_line = false;
    for (size_t i = 0; i < series->count; i++) {
        struct point point = figure_point(writer->figure, series, i);
        if (!isnan(point.x)) {
            write_value(writer->out, &panel->x, point.x, slack);
            text_append(writer->out, " ");
            write_value(writer->out, &panel->y, point.y, slack);
        }
        text_append(writer->out, !isnan(point.x) || is_in_line ? "\n" : "");
        is_in_line = !isnan(point.x);
    }
    text_append(writer->out, "END\n");
}

static void write_counts(struct text *out, const struct map *map, size_t panel)
{
    text_printf(out, "$counts%zu << END\n", panel + 1);
    for (int cell = 0; cell < map->cells[0] * map->cells[1]; cell++)
        text_printf(out, "%.0f%c", map->counts[cell], (cell + 1) % map->cells[0] ? ' ' : '\n');
    text_append(out, "END\n");
}

static void write_plot_command(const struct writer *writer, size_t panel)
{
    const struct figure *figure = writer->figure;
    const struct map *map = &figure->panels[panel].map;
    struct text *out = writer->out;
    text_append(out, "plot NaN");
    if (map->counts) {
        text_printf(out, ", \\\n    $counts%zu matrix using ", panel + 1);
        for (int k = 0; k < 2; k++)
            text_printf(out, "(%.17e + ($%d + 0.5) * %.17e):", map->low[k], k + 1,
                        (map->high[k] - map->low[k]) / map->cells[k]);
        text_append(out, "($3 > 0 ? $3 : NaN) with image");
    }
    for (size_t s = 0; s < figure->series_count; s++) {
        const struct series *series = &figure->series[s];
        if (series->panel != panel)
            continue;
        if (series->mark == MARK_AREA)
            text_printf(out,
                        ", \\\n    $series%zu with filledcurves y = %.17e fillcolor rgb '#%06x' "
                        "fillstyle solid noborder",
                        s + 1, figure->panels[panel].y.low, series->pen.rgb);
        if (has_line(series->mark)) {
            text_printf(out, ", \\\n    $series%zu with lines", s + 1);
            write_line_style(out, &series->pen);
        }
        if (has_points(series->mark)) {
            text_printf(out, ", \\\n    $series%zu with points", s + 1);
            write_point_style(out, series, 0);
        }
    }
    text_append(out, "\n");
}

static void write_colour_bar(const struct writer *writer)
{
    const struct page *page = writer->page;
    const struct frame_box *bar = &page->colour_bar;
    text_append(writer->out, "set palette defined (");
    for (int i = 0; i < MAP_COLOURS; i++)
        text_printf(writer->out, "%d '#%06x'%s", i, map_colours[i],
                    i + 1 < MAP_COLOURS ? ", " : ")\n");
    write_scale(writer, "cb", &page->colour_scale, &page->colour_ticks, true);
    text_printf(
        writer->out,
        "set colorbox user origin screen X(%.1f), Y(%.1f) size screen X(%.1f), 1 - Y(%.1f)\n",
        bar->left, bar->top + bar->height, bar->width, bar->height);
}

static void write_panel(const struct writer *writer, size_t i)
{
    const struct panel *panel = &writer->figure->panels[i];
    const struct page_panel *placed = &writer->page->panels[i];
    const struct frame_box *box = &placed->box;
    text_printf(writer->out,
                "\n# Panel %zu\nset lmargin at screen X(%.1f)\nset rmargin at screen X(%.1f)\n"
                "set tmargin at screen Y(%.1f)\nset bmargin at screen Y(%.1f)\n",
                i + 1, box->left, box->left + box->width, box->top, box->top + box->height);
    write_scale(writer, "x", &panel->x, &placed->x, placed->labels_x);
    write_scale(writer, "y", &panel->y, &placed->y, placed->labels_y);
    if (writer->page->slants_ticks && placed->x.count)
        text_append(writer->out, "set xtics rotate by 45 right offset 0.4, 0.2\n");
    write_plot_command(writer, i);
}

void script_write(const struct figure *figure, const struct page *page, bool ascii,
                  struct text *out)
{
    const struct writer writer = {figure, page, ascii, out};
    text_printf(out, "set encoding utf8\n%sWIDTH = %.2f\nHEIGHT = %.2f\n",
                ascii ? "set termoption noenhanced\n" : "", page->width, page->height);
    text_append(out, embedded_find(plot_scripts, "style.gp"));
    /* A window redraws a multiplot by replaying its commands, so the data come before it. */
    for (size_t s = 0; s < figure->series_count; s++)
        write_points(&writer, s);
    for (size_t i = 0; i < figure->panel_count; i++)
        if (figure->panels[i].map.counts)
            write_counts(out, &figure->panels[i].map, i);

    text_append(out, "set multiplot\n");
    if (page->colour_bar.width)
        write_colour_bar(&writer);
    for (size_t i = 0; i < figure->panel_count; i++) {
        /* gnuplot draws labels with the next panel, so they come before the last. */
        if (i + 1 == figure->panel_count) {
            text_append(out, "\n# Titles, legend and caption\n");
            write_texts(&writer);
            for (size_t s = 0; s < figure->series_count; s++)
                if (page->legend[s].width)
                    write_legend_sample(out, &figure->series[s], page->legend[s]);
        }
        write_panel(&writer, i);
        text_append(out, page->colour_bar.width ? "unset colorbox\n" : "");
    }
    text_append(out, "unset multiplot\n");
}
