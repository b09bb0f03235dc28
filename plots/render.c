#include "plots/render.h"

#include "base/array.h"
#include "base/output_file.h"
#include "plots/gnuplot.h"
#include "plots/script.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#define PNG_DOTS_PER_INCH 300.0
#define WINDOW_DOTS_PER_INCH 130.0

/* gnuplot's terminals, each with the factors that make its units those of script.h at 72 dots per
 * inch. */
static const struct device {
    const char *terminal;
    double font, line, point;
} pdf_device = {"pdfcairo font 'sans,8'", 0.75, 2, 1},
  png_device = {"pngcairo font 'sans,8'", 0.75, 1, 1},
  svg_device = {"svg font 'sans-serif,8' background 'white'", 1, 1, 6.0 / 9},
  sixel_device = {"sixelgd truecolor background 'white' font 'sans,8'", 0.75, 1, 1};

static const char *const windows[] = {"qt", "wxt", "x11"};

static const struct file_type {
    const char *extension;
    const struct device *device; /* NULL for the script itself */
    double dots_per_inch;
    const char *signature; /* which the start of a sound file holds */
} file_types[] = {
    {".png", &png_device, PNG_DOTS_PER_INCH, "PNG"},
    {".pdf", &pdf_device, PT_PER_INCH, "%PDF"},
    {".svg", &svg_device, 96, "<?xml"},
    {".gp", NULL, 0, NULL},
};

static const struct file_type *file_type_of(const char *path, struct error *error)
{
    const char *extension = strrchr(path, '.');
    for (size_t i = 0; extension && i < COUNT_OF(file_types); i++)
        if (strcasecmp(extension, file_types[i].extension) == 0)
            return &file_types[i];
    error_set(error, ERROR_USAGE,
              "cannot tell a figure's format from '%s'; end the name in .png, "
              ".pdf, .svg or .gp",
              path);
    return NULL;
}

bool figure_check_path(const char *path, struct error *error)
{
    return file_type_of(path, error);
}

static void set_terminal(const struct page *page, const struct device *device, double dots_per_inch,
                         struct text *script)
{
    double zoom = dots_per_inch / PT_PER_INCH;
    text_printf(script, "set terminal %s fontscale %.4g linewidth %.4g size ", device->terminal,
                device->font * zoom, device->line * zoom);
    if (device == &pdf_device)
        text_printf(script, "%.4fin,%.4fin", page->width / PT_PER_INCH, page->height / PT_PER_INCH);
    else
        text_printf(script, "%.0f,%.0f", page->width * zoom, page->height * zoom);
    text_printf(script, "; POINT = %.4g\n", device->point * zoom);
}

/* Where an image must fit. With no width, it has the given resolution. */
struct picture {
    double dots_per_inch;
    int width_px, height_px;
};

static bool draw(const struct figure *figure, const struct device *device, struct picture picture,
                 struct text *out, const struct progress *progress, struct error *error)
{
    struct page page = {0};
    struct text script = {0};
    double aspect = picture.width_px ? (double)picture.height_px / picture.width_px : 0;
    bool ok = page_lay_out(figure, aspect, &page, error);
    if (ok) {
        double fitting =
            PT_PER_INCH * fmin(picture.width_px / page.width, picture.height_px / page.height);
        set_terminal(&page, device, aspect ? fmax(fitting, 40) : picture.dots_per_inch, &script);
        script_write(figure, &page, false, &script);
        ok = gnuplot_run(&script, false, out, progress, error);
    }
    page_free(&page);
    text_free(&script);
    return ok;
}

static void set_window(const struct page *page, const char *terminal, struct text *script)
{
    double zoom = WINDOW_DOTS_PER_INCH / PT_PER_INCH;
    text_printf(script, "set terminal %s size %.0f,%.0f", terminal, page->width * zoom,
                page->height * zoom);
    if (strcmp(terminal, "x11") != 0) /* whose fonts have fixed sizes */
        text_printf(script, "; set termoption fontscale %.3g", png_device.font * zoom);
}

static bool write_script(const struct figure *figure, struct text *script, struct error *error)
{
    struct page page = {0};
    bool ok = page_lay_out(figure, 0, &page, error);
    if (ok) {
        text_append(script,
                    "# A figure by gaiaprop, with its data. `gnuplot -p FILE` shows it. To "
                    "get a PDF on\n# standard output, remove the # from the next line.\n# ");
        set_terminal(&page, &pdf_device, PT_PER_INCH, script);
        text_append(script, "if (GPVAL_TERM eq 'unknown') { set terminal dumb size 120,50 }\n");
        for (size_t i = 0; i < COUNT_OF(windows); i++) {
            text_printf(script, "if (GPVAL_TERM eq '%s') { ", windows[i]);
            set_window(&page, windows[i], script);
            text_append(script, " }\n");
        }
        script_write(figure, &page, false, script);
    }
    page_free(&page);
    return ok && (!script->failed || memory_failure(error));
}

bool figure_save(const struct figure *figure, const char *path, const struct progress *progress,
                 struct error *error)
{
    const struct file_type *type = file_type_of(path, error);
    if (!type)
        return false;
    struct text contents = {0};
    bool ok;
    if (type->device) {
        ok = draw(figure, type->device, (struct picture){.dots_per_inch = type->dots_per_inch},
                  &contents, progress, error);
        if (ok && !strstr(text_string(&contents), type->signature))
            ok = failure(error,
                         "gnuplot drew no %s image, so %s was not written; -o x.gp saves "
                         "the script, to try it by hand",
                         type->extension + 1, path);
    } else {
        ok = write_script(figure, &contents, error);
    }
    ok = ok && output_file_save(path, contents.bytes, contents.length, error);
    text_free(&contents);
    return ok;
}

static bool lists(const struct text *terminals, const char *name)
{
    char spaced[32];
    snprintf(spaced, sizeof spaced, " %s ", name);
    return strstr(text_string(terminals), spaced);
}

static bool is_set(const char *variable)
{
    const char *value = getenv(variable);
    return value && *value;
}

struct gnuplot_abilities gnuplot_abilities(const struct progress *progress)
{
    struct gnuplot_abilities abilities = {0};
    struct text script = {0}, terminals = {0};
    struct error ignored;
    text_append(&script, "set print '-'\nprint ' ' . GPVAL_TERMINALS . ' '\n");
    if (gnuplot_run(&script, false, &terminals, progress, &ignored)) {
        bool has_display = is_set("DISPLAY") || is_set("WAYLAND_DISPLAY");
        for (size_t i = 0; has_display && !abilities.window && i < COUNT_OF(windows); i++)
            abilities.window = lists(&terminals, windows[i]) ? windows[i] : NULL;
        abilities.sixel = lists(&terminals, "sixelgd");
    }
    text_free(&script);
    text_free(&terminals);
    return abilities;
}

bool figure_open_window(const struct figure *figure, const char *terminal,
                        const struct progress *progress, struct error *error)
{
    struct page page = {0};
    struct text script = {0}, unused = {0};
    bool ok = page_lay_out(figure, 1, &page, error);
    if (ok) {
        set_window(&page, terminal, &script);
        text_append(&script, "\n");
        script_write(figure, &page, strcmp(terminal, "x11") == 0, &script);
        ok = gnuplot_run(&script, true, &unused, progress, error);
    }
    page_free(&page);
    text_free(&script);
    text_free(&unused);
    return ok;
}

bool figure_as_sixel(const struct figure *figure, int width_px, int height_px, struct text *out,
                     const struct progress *progress, struct error *error)
{
    enum { MOST_PX = 1200 }; /* sixels are slow to send */
    struct picture picture = {0, width_px < MOST_PX ? width_px : MOST_PX,
                              height_px < MOST_PX ? height_px : MOST_PX};
    return draw(figure, &sixel_device, picture, out, progress, error);
}

bool figure_as_png(const struct figure *figure, int width_px, int height_px, struct text *out,
                   const struct progress *progress, struct error *error)
{
    return draw(figure, &png_device, (struct picture){0, width_px, height_px}, out, progress,
                error);
}
