/* The table readers would also read this file, but libgaiaprop must work without their libraries.
 */
#include "astro/prior_file.h"

#include "base/list.h"
#include "base/number.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define REMEDY "use prior_summary.csv of Bailer-Jones et al. 2021, whole and uncompressed"

enum { PIXEL, LENGTH, ALPHA, BETA, WANTED_COUNT, LINE_SIZE = 2048 };

static const char *const wanted[WANTED_COUNT + 1] = {"healpix", "GGDrlen", "GGDalpha", "GGDbeta",
                                                     NULL};

struct layout {
    int place[WANTED_COUNT];
    int count;
};

/* Without its line end and quotes. */
static bool read_line(FILE *file, char line[LINE_SIZE])
{
    if (!fgets(line, LINE_SIZE, file))
        return false;
    char *kept = line;
    for (const char *next = line; *next; next++)
        if (!strchr("\"\r\n", *next))
            *kept++ = *next;
    *kept = '\0';
    return true;
}

static bool read_header(const char *line, struct layout *layout, struct error *error)
{
    *layout = (struct layout){{-1, -1, -1, -1}, 0};
    if (strncmp(line, "\xef\xbb\xbf", 3) == 0)
        line += 3;
    for (char name[LIST_ITEM_SIZE]; list_next(&line, ',', name); layout->count++) {
        int found = list_find(wanted, name);
        if (found >= 0)
            layout->place[found] = layout->count;
    }
    for (int i = 0; i < WANTED_COUNT; i++)
        if (layout->place[i] < 0)
            return failure(error, "there is no column %s", wanted[i]);
    return true;
}

static bool read_row(const char *line, const struct layout *layout, struct prior_table *table,
                     struct error *error)
{
    double value[WANTED_COUNT] = {0};
    int count = 0;
    for (char cell[LIST_ITEM_SIZE]; list_next(&line, ',', cell); count++)
        for (int i = 0; i < WANTED_COUNT; i++)
            if (layout->place[i] == count && !number_parse(cell, strlen(cell), &value[i]))
                return failure(error, "%s is not a number", wanted[i]);
    if (count != layout->count)
        return failure(error, "the row has %d cells, and the header %d", count, layout->count);
    double pixel = value[PIXEL];
    if (pixel < 0 || pixel >= PRIOR_TABLE_PIXELS || pixel != floor(pixel))
        return failure(error, "healpix %g is not a pixel of level 5", pixel);
    struct prior_shape *shape = &table->of[(int)pixel];
    if (shape->alpha != 0)
        return failure(error, "healpix %g comes twice", pixel);
    return prior_shape_make(value[LENGTH], value[ALPHA], value[BETA], shape, error);
}

static bool read_table(FILE *file, struct prior_table *table, struct error *error)
{
    char line[LINE_SIZE];
    struct layout layout = {0};
    int rows = 0;
    for (int number = 1; read_line(file, line); number++) {
        if (number > 1 && !*line)
            continue;
        if (number > 1 && feof(file))
            return failure(error, "line %d has no end, so the file may be cut short", number);
        if (number == 1 ? !read_header(line, &layout, error)
                        : !read_row(line, &layout, table, error)) {
            error_locate(error, "line %d", number);
            return false;
        }
        rows += number > 1;
    }
    if (ferror(file))
        return failure(error, "cannot read it: %s", strerror(errno));
    return rows == PRIOR_TABLE_PIXELS ||
           failure(error, "it has %d of the sky's %d pixels", rows, PRIOR_TABLE_PIXELS);
}

struct prior_table *prior_file_read(const char *path, struct error *error)
{
    struct error cause;
    struct prior_table *table = calloc(1, sizeof *table);
    FILE *file = table ? fopen(path, "r") : NULL;
    bool ok = file ? read_table(file, table, &cause)
                   : failure(&cause, "cannot open it: %s", strerror(errno));
    if (file)
        fclose(file);
    if (ok)
        return table;
    error_set(error, ERROR_FAILED, "%s: %s; " REMEDY, path, cause.message);
    free(table);
    return NULL;
}
