#include "plots/render.h"

#include "base/array.h"
#include "base/output_file.h"
#include "plots/gnuplot.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

static const struct file_type {
    const char *extension;
    const char *terminal; /* NULL for the script itself */
    double units_per_inch;
    const char *signature; /* which the start of a sound file holds */
} file_types[] = {
    {".png", "pngcairo font 'sans,10' fontscale 2 linewidth 2 pointscale 2", 200, "PNG"},
    {".pdf", "pdfcairo font 'sans,10' fontscale 0.65 linewidth 1.2 pointscale 0.7", 1, "%PDF"},
    {".svg", "svg font 'sans-serif,13' background 'white'", 100, "<?xml"},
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

static void set_terminal(const struct figure *figure, const char *terminal, double units_per_inch,
                         struct text *script)
{
    double width = figure->width_in * units_per_inch, height = figure->height_in * units_per_inch;
    text_printf(script,
                units_per_inch > 1 ? "set terminal %s size %.0f,%.0f\n"
                                   : "set terminal %s size %gin,%gin\n",
                terminal, width, height);
}

static bool draw(const struct figure *figure, const char *terminal, double units_per_inch,
                 bool persist, struct text *out, const struct progress *progress,
                 struct error *error)
{
    struct text script = {0};
    set_terminal(figure, terminal, units_per_inch, &script);
    figure_script(figure, &script);
    bool ok = gnuplot_run(&script, persist, out, progress, error);
    text_free(&script);
    return ok;
}

static void write_script(const struct figure *figure, struct text *script)
{
    text_append(script, "# A figure by gaiaprop, with its data. `gnuplot -p FILE` shows it. To get "
                        "a PDF on\n# standard output, remove the # from the next line.\n# ");
    set_terminal(figure, file_types[1].terminal, 1, script);
    text_printf(script,
                "if (GPVAL_TERM eq 'unknown') { set terminal dumb size 120,%d }\n"
                "if (strstrt('qt wxt x11', GPVAL_TERM)) { eval 'set terminal ' . GPVAL_TERM . ' "
                "size %.0f,%.0f' }\n",
                figure->least_text_rows > 40 ? figure->least_text_rows : 40, 100 * figure->width_in,
                100 * figure->height_in);
    figure_script(figure, script);
}

bool figure_save(const struct figure *figure, const char *path, const struct progress *progress,
                 struct error *error)
{
    const struct file_type *type = file_type_of(path, error);
    if (!type)
        return false;
    struct text contents = {0};
    bool ok;
    if (type->terminal) {
        ok = draw(figure, type->terminal, type->units_per_inch, false, &contents, progress, error);
        if (ok && !strstr(text_string(&contents), type->signature))
            ok = failure(error,
                         "gnuplot drew no %s image, so %s was not written; -o x.gp saves "
                         "the script, to try it by hand",
                         type->extension + 1, path);
    } else {
        write_script(figure, &contents);
        ok = !contents.failed || memory_failure(error);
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
    static const char *const windows[] = {"qt", "wxt", "x11"};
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
    struct text unused = {0};
    bool ok = draw(figure, terminal, 100, true, &unused, progress, error);
    text_free(&unused);
    return ok;
}

bool figure_as_sixel(const struct figure *figure, int width_px, int height_px, struct text *out,
                     const struct progress *progress, struct error *error)
{
    double per_inch = fmin(fmin(width_px / figure->width_in, height_px / figure->height_in), 130);
    char terminal[96];
    snprintf(terminal, sizeof terminal, "sixelgd background 'white' font 'sans,%.0f'",
             fmax(per_inch / 10, 6));
    return draw(figure, terminal, fmax(per_inch, 40), false, out, progress, error);
}

bool figure_as_png(const struct figure *figure, int width_px, int height_px, struct text *out,
                   const struct progress *progress, struct error *error)
{
    double per_inch = fmax(fmin(width_px / figure->width_in, height_px / figure->height_in), 40);
    char terminal[96];
    snprintf(terminal, sizeof terminal, "pngcairo font 'sans,10' fontscale %g", per_inch / 100);
    return draw(figure, terminal, per_inch, false, out, progress, error);
}

bool figure_as_text(const struct figure *figure, int columns, int rows, bool colour,
                    struct text *out, const struct progress *progress, struct error *error)
{
    struct text script = {0}, drawn = {0};
    text_printf(&script, "set terminal dumb size %d,%d %s\n", columns, rows,
                colour ? "ansi256" : "mono");
    figure_script(figure, &script);
    bool ok = gnuplot_run(&script, false, &drawn, progress, error) &&
              (drawn.length || failure(error, "gnuplot drew nothing; -o x.gp saves the script, to "
                                              "try it by hand"));
    for (size_t i = 0; ok && i < drawn.length; i++)
        if (drawn.bytes[i] != '\f')
            text_append_bytes(out, &drawn.bytes[i], 1);
    text_free(&script);
    text_free(&drawn);
    return ok;
}
