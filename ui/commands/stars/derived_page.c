#include "ui/commands/stars/derived_page.h"

#include "ui/commands/stars/estimate_table.h"
#include "ui/output/prose.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* A remark is a flag, by its bit, or a defect, after all the flags. */
enum { PAGE_ROWS = 100, REMARK_COUNT = FLAG_COUNT + DEFECT_COUNT, NAME_WIDTH_MOST = 24 };

static const char letters[] = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ";
_Static_assert(REMARK_COUNT < sizeof letters, "every remark needs a letter");

struct row {
    struct number_text id;
    char name[4 * NAME_WIDTH_MOST];
    char marks[REMARK_COUNT + 1];
    struct estimate estimate;
    struct rounded of[AXES_MOST];
};

struct derived_page {
    const struct axis_list *axes;
    bool correlations, has_medians;
    size_t remark_count;
    struct remark {
        int kind;
        int64_t stars;
    } remarks[REMARK_COUNT]; /* in the order met, which is that of their letters */
    size_t row_count;
    struct row rows[PAGE_ROWS];
};

struct rounded estimate_rounded(const struct estimate *estimate, size_t axis)
{
    const double *at = estimate->quantile[axis];
    bool distrusts_mean =
        (estimate->flags & (FLAG_LARGE_FRACTION | FLAG_DOMINATED)) && !isnan(at[QUANTILE_MEDIAN]);
    return round_summary(distrusts_mean ? NAN : estimate->mean[axis],
                         estimate_sigma(estimate, axis), at[QUANTILE_P16], at[QUANTILE_MEDIAN],
                         at[QUANTILE_P84]);
}

struct derived_page *derived_page_new(const struct axis_list *axes, bool correlations)
{
    struct derived_page *page = calloc(1, sizeof *page);
    if (page) {
        page->axes = axes;
        page->correlations = correlations;
    }
    return page;
}

void derived_page_free(struct derived_page *page)
{
    free(page);
}

/* "+-0.45", "+310 -220" or "". */
static struct rounded_text spell_errors(const struct rounded *rounded)
{
    struct rounded_text errors = {""};
    if (rounded->is_median && *rounded->plus)
        snprintf(errors.text, sizeof errors.text, "+%s -%s", rounded->plus, rounded->minus);
    else if (*rounded->plus)
        snprintf(errors.text, sizeof errors.text, "+-%s", rounded->plus);
    return errors;
}

static int larger(int a, size_t b)
{
    return a > (int)b ? a : (int)b;
}

/* The widths that a page's columns need. */
struct layout {
    int id, name, marks;
    int heading[AXES_MOST], value[AXES_MOST], errors[AXES_MOST];
};

static struct layout measure(const struct derived_page *page)
{
    struct layout width = {.id = (int)strlen("source_id")};
    for (size_t k = 0; k < page->axes->count; k++)
        width.heading[k] = (int)strlen(axis_heading(page->axes->items[k]).text);
    for (const struct row *row = page->rows; row < page->rows + page->row_count; row++) {
        width.id = larger(width.id, strlen(row->id.text));
        width.name = larger(width.name, (size_t)prose_width(row->name));
        width.marks = larger(width.marks, strlen(row->marks));
        for (size_t k = 0; k < page->axes->count; k++) {
            width.value[k] = larger(width.value[k], strlen(row->of[k].value));
            width.errors[k] = larger(width.errors[k], strlen(spell_errors(&row->of[k]).text));
        }
    }
    return width;
}

static const char *value_of(const struct rounded *rounded)
{
    return *rounded->value ? rounded->value : "-";
}

/* With a single space between columns, to which grid_print() closes up where it must. */
static bool fits_one_line(const struct derived_page *page, const struct layout *width)
{
    int total = width->id + (width->name ? 1 + larger(width->name, strlen("name")) : 0) +
                (width->marks ? 1 + width->marks : 0);
    for (size_t k = 0; k < page->axes->count; k++)
        total += 1 + larger(width->value[k] + 1 + width->errors[k], (size_t)width->heading[k]);
    return total <= PAGE_WIDTH;
}

static void print_on_one_line(const struct derived_page *page, const struct layout *width,
                              struct text *out)
{
    struct grid shown = {0};
    grid_columns(&shown, width->name ? "<source_id,<name" : "<source_id");
    for (size_t k = 0; k < page->axes->count; k++)
        grid_column(&shown, axis_heading(page->axes->items[k]).text, false);
    if (width->marks)
        grid_columns(&shown, "<");
    for (const struct row *row = page->rows; row < page->rows + page->row_count; row++) {
        grid_text(&shown, row->id.text);
        if (width->name)
            grid_text(&shown, row->name);
        for (size_t k = 0; k < page->axes->count; k++)
            grid_printf(&shown, "%s %-*s", value_of(&row->of[k]), width->errors[k],
                        spell_errors(&row->of[k]).text);
        if (width->marks)
            grid_text(&shown, row->marks);
    }
    grid_print(&shown, out);
}

/* Axes `first` to before `end`, with the errors under the values and the name under the id. */
static void print_on_two_lines(const struct derived_page *page, size_t first, size_t end,
                               struct text *out)
{
    struct grid shown = {0};
    grid_columns(&shown, "<source_id");
    for (size_t k = first; k < end; k++)
        grid_column(&shown, axis_heading(page->axes->items[k]).text, false);
    grid_columns(&shown, "<");
    for (const struct row *row = page->rows; row < page->rows + page->row_count; row++) {
        grid_text(&shown, row->id.text);
        for (size_t k = first; k < end; k++)
            grid_text(&shown, value_of(&row->of[k]));
        grid_text(&shown, row->marks);
        grid_printf(&shown, "  %s", row->name);
        for (size_t k = first; k < end; k++)
            grid_text(&shown, spell_errors(&row->of[k]).text);
        grid_text(&shown, "");
    }
    text_append(out, first ? "\n" : "");
    grid_print(&shown, out);
}

/* As many tables as it takes, with the axes shared evenly among them. */
static void print_in_parts(const struct derived_page *page, const struct layout *width,
                           struct text *out)
{
    size_t count = page->axes->count, per_part = count;
    for (size_t parts = 1; per_part > 1; parts++) {
        per_part = (count + parts - 1) / parts;
        int total = 0, widest = 0;
        for (size_t k = 0; k < count; k++) {
            if (k % per_part == 0)
                total = larger(width->id, (size_t)width->name + 2) + 1 + width->marks;
            total += 1 + larger(larger(width->value[k], (size_t)width->errors[k]),
                                (size_t)width->heading[k]);
            widest = larger(widest, (size_t)total);
        }
        if (widest <= PAGE_WIDTH)
            break;
    }
    for (size_t first = 0; first < count; first += per_part)
        print_on_two_lines(page, first, first + per_part < count ? first + per_part : count, out);
}

/* One lower triangle per star. */
static void print_correlations(const struct derived_page *page, const struct row *row,
                               struct text *out)
{
    const struct axis_list *axes = page->axes;
    struct grid shown = {0};
    bool has_any = false;
    grid_columns(&shown, "<");
    for (size_t l = 0; l + 1 < axes->count; l++)
        grid_column(&shown, axes->items[l]->name, false);
    for (size_t k = 1; k < axes->count; k++) {
        grid_text(&shown, axes->items[k]->name);
        for (size_t l = 0; l + 1 < axes->count; l++) {
            double rho = estimate_correlation(&row->estimate, k, l);
            has_any |= l < k && !isnan(rho);
            grid_printf(&shown, l >= k ? " " : isnan(rho) ? "-" : "%6.3f", rho);
        }
    }
    if (has_any) {
        text_printf(out, "\nCorrelations of %s\n", row->id.text);
        grid_print(&shown, out);
    }
    grid_free(&shown);
}

static void print_page(struct derived_page *page, struct text *out)
{
    struct layout width = measure(page);
    text_append(out, "\n");
    if (fits_one_line(page, &width))
        print_on_one_line(page, &width, out);
    else
        print_in_parts(page, &width, out);
    for (size_t i = 0; page->correlations && i < page->row_count; i++)
        print_correlations(page, &page->rows[i], out);
    page->row_count = 0;
}

static char mark(struct derived_page *page, int kind)
{
    size_t place = 0;
    while (place < page->remark_count && page->remarks[place].kind != kind)
        place++;
    page->remark_count += place == page->remark_count;
    page->remarks[place].kind = kind;
    page->remarks[place].stars++;
    return letters[place];
}

static void keep_name(struct row *row, const char *name)
{
    struct text shown = {0};
    text_append_printable(&shown, name ? name : "", false);
    if (shown.length >= sizeof row->name || prose_width(text_string(&shown)) > NAME_WIDTH_MOST) {
        size_t length = NAME_WIDTH_MOST - 3;
        while (utf8_is_continuation(shown.bytes[length]))
            length--;
        text_truncate(&shown, length);
        text_append(&shown, "...");
    }
    snprintf(row->name, sizeof row->name, "%s", text_string(&shown));
    text_free(&shown);
}

void derived_page_add(struct derived_page *page, int64_t id, const char *name,
                      const struct estimate *estimate, enum defect defect, struct text *out)
{
    struct row *row = &page->rows[page->row_count++];
    row->id = number_integer(id);
    row->estimate = *estimate;
    keep_name(row, name);
    for (size_t k = 0; k < page->axes->count; k++) {
        row->of[k] = estimate_rounded(estimate, k);
        page->has_medians |= row->of[k].is_median;
    }
    char *marks = row->marks;
    for (int bit = 0; bit < FLAG_COUNT; bit++)
        if (estimate->flags & 1U << bit)
            *marks++ = mark(page, bit);
    if (defect)
        *marks++ = mark(page, FLAG_COUNT + (int)defect);
    *marks = '\0';
    if (page->row_count == PAGE_ROWS)
        print_page(page, out);
}

void derived_page_finish(struct derived_page *page, struct text *out)
{
    if (page->row_count)
        print_page(page, out);
    if (page->has_medians || page->remark_count)
        text_append(out, "\n");
    if (page->has_medians)
        text_append(out, "A skewed value is given as its median, with + and - to its 84% and 16% "
                         "points.\n");
    for (size_t i = 0; i < page->remark_count; i++) {
        int kind = page->remarks[i].kind;
        prose_paragraph(
            out, "%c (%s): %s%s", letters[i], number_counted(page->remarks[i].stars, "star").text,
            kind < FLAG_COUNT ? "" : "no result: ",
            kind < FLAG_COUNT ? flag_meanings[kind].meaning : defect_names[kind - FLAG_COUNT]);
    }
}
