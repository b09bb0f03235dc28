/* Tables for people to read, in Markdown and LaTeX. The columns A, A_error, A_p16, A_median and
 * A_p84 become one, which holds the value rounded to its uncertainty. */
#include "table/write/format.h"

#include "base/rounding.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

enum part { PART_ERROR, PART_P16, PART_MEDIAN, PART_P84, PART_COUNT };

/* How one column is printed. */
struct role {
    bool is_hidden;       /* blank, or merged into another column */
    int part[PART_COUNT]; /* the columns merged into this one, or −1 */
};

struct markup {
    const char *row_start, *separator, *row_end;
    void (*append_text)(struct text *out, const char *string);
    void (*append_unit)(struct text *out, const char *unit);
    void (*append_number)(struct text *out, const struct rounded *number);
};

static bool is_sky_angle(const struct column_spec *column)
{
    return strcmp(column->name, "ra") == 0 || strcmp(column->name, "dec") == 0;
}

static int find_part(const struct table_spec *spec, const struct column_spec *whole,
                     const char *suffix)
{
    size_t length = strlen(whole->name);
    /* The errors of ra and dec are in mas, even where no unit is stated. */
    if (whole->type == CELL_TEXT || is_sky_angle(whole))
        return -1;
    for (size_t i = 0; i < spec->column_count; i++) {
        const struct column_spec *part = &spec->columns[i];
        if (strncmp(part->name, whole->name, length) == 0 &&
            strcmp(part->name + length, suffix) == 0 && part->type != CELL_TEXT &&
            strcmp(part->unit, whole->unit) == 0)
            return (int)i;
    }
    return -1;
}

static bool assign_roles(struct table_writer *writer, struct error *error)
{
    static const char *const suffixes[PART_COUNT] = {"_error", "_p16", "_median", "_p84"};
    const struct table_spec *spec = writer->spec;
    struct role *roles = writer->state = calloc(spec->column_count + 1, sizeof *roles);
    if (!roles)
        return memory_failure(error);
    for (size_t i = 0; i < spec->column_count; i++) {
        int *part = roles[i].part;
        roles[i].is_hidden |= spec->columns[i].is_blank;
        for (int k = 0; k < PART_COUNT; k++)
            part[k] = roles[i].is_hidden ? -1 : find_part(spec, &spec->columns[i], suffixes[k]);
        if (part[PART_P16] < 0 || part[PART_MEDIAN] < 0 || part[PART_P84] < 0)
            part[PART_P16] = part[PART_MEDIAN] = part[PART_P84] = -1;
        for (int k = 0; k < PART_COUNT; k++)
            if (part[k] >= 0)
                roles[part[k]].is_hidden = true;
    }
    return true;
}

static void append_cell(const struct markup *markup, const struct table_writer *writer,
                        const struct cell *row, size_t column, struct text *out)
{
    enum { ANGLE_DECIMALS = 9 }; /* of a degree: 0.004 mas, which is below Gaia's errors */
    const struct role *role = (const struct role *)writer->state + column;
    double part[PART_COUNT];
    for (int k = 0; k < PART_COUNT; k++)
        part[k] = role->part[k] < 0 ? NAN : cell_number(&row[role->part[k]]);
    struct rounded number = round_summary(cell_number(&row[column]), part[PART_ERROR],
                                          part[PART_P16], part[PART_MEDIAN], part[PART_P84]);
    if (row[column].type == CELL_INTEGER && !*number.plus)
        snprintf(number.value, sizeof number.value, "%" PRId64, row[column].integer);
    if (row[column].type == CELL_REAL && is_sky_angle(&writer->spec->columns[column]))
        memcpy(number.value, number_fixed(row[column].real, ANGLE_DECIMALS).text,
               sizeof number.value);
    if (row[column].type == CELL_TEXT)
        markup->append_text(out, row[column].text);
    else if (*number.value)
        markup->append_number(out, &number);
}

/* A NULL `row` stands for the header. */
static void append_row(const struct markup *markup, const struct table_writer *writer,
                       const struct cell *row, struct text *out)
{
    const struct role *roles = writer->state;
    const char *before = markup->row_start;
    for (size_t i = 0; i < writer->spec->column_count; i++) {
        const struct column_spec *column = &writer->spec->columns[i];
        if (roles[i].is_hidden)
            continue;
        text_append(out, before);
        before = markup->separator;
        if (row) {
            append_cell(markup, writer, row, i, out);
            continue;
        }
        markup->append_text(out, column->name);
        if (*column->unit) {
            text_append(out, " (");
            markup->append_unit(out, column->unit);
            text_append(out, ")");
        }
    }
    text_append(out, markup->row_end);
}

static void append_alignments(const struct table_writer *writer, const char *left,
                              const char *right, struct text *out)
{
    const struct role *roles = writer->state;
    for (size_t i = 0; i < writer->spec->column_count; i++)
        if (!roles[i].is_hidden)
            text_append(out, writer->spec->columns[i].type == CELL_TEXT ? left : right);
}

static bool has_quantiles(const struct table_writer *writer)
{
    const struct role *roles = writer->state;
    for (size_t i = 0; i < writer->spec->column_count; i++)
        if (roles[i].part[PART_MEDIAN] >= 0)
            return true;
    return false;
}

static const char quantile_key[] =
    "A value with one error is a mean and a standard deviation. A value with two is a median, "
    "with the distances to the 84th and 16th percentiles.";

/* Writes "km.s**-1" as "km", `space`, "s", then the power between `open` and `close`. */
static void append_unit(struct text *out, const char *unit, const char *space, const char *open,
                        const char *close, void (*append_text)(struct text *, const char *))
{
    while (*unit) {
        if (strncmp(unit, "**", 2) == 0) {
            int length = (int)strspn(unit + 2, "+-0123456789");
            text_printf(out, "%s%.*s%s", open, length, unit + 2, close);
            unit += 2 + length;
        } else if (*unit == '.' && isalpha((unsigned char)unit[1])) {
            text_append(out, space);
            unit++;
        } else {
            append_text(out, (char[]){*unit++, '\0'});
        }
    }
}

static void markdown_text(struct text *out, const char *string)
{
    struct text printable = {0};
    text_append_printable(&printable, string, false);
    const char *start = text_string(&printable);
    for (const char *at = start; *at; at++) {
        bool in_word =
            at > start && isalnum((unsigned char)at[-1]) && isalnum((unsigned char)at[1]);
        if (strchr("\\`*[]<>|&~$", *at) || (*at == '_' && !in_word))
            text_append(out, "\\");
        text_append_bytes(out, at, 1);
    }
    out->failed |= printable.failed;
    text_free(&printable);
}

static void markdown_unit(struct text *out, const char *unit)
{
    append_unit(out, unit, " ", "<sup>", "</sup>", markdown_text);
}

static void markdown_number(struct text *out, const struct rounded *number)
{
    if (*number->plus && !number->is_median)
        text_printf(out, "%s \u00b1 %s", number->value, number->plus);
    else
        text_append(out, rounded_spell(*number).text);
}

static const struct markup markdown = {"| ",          " | ",         " |\n",
                                       markdown_text, markdown_unit, markdown_number};

static bool markdown_begin(struct table_writer *writer, struct error *error)
{
    if (!assign_roles(writer, error))
        return false;
    append_row(&markdown, writer, NULL, &writer->scratch);
    append_alignments(writer, "|:---", "|---:", &writer->scratch);
    text_append(&writer->scratch, "|\n");
    return writer_flush(writer, error);
}

static void markdown_encode(const struct table_writer *writer, const struct cell *row,
                            struct text *out)
{
    append_row(&markdown, writer, row, out);
}

static void markdown_fact(struct text *out, const char *key, const char *value)
{
    text_printf(out, "%s- %s: ", out->length ? "" : "\n", key);
    markdown_text(out, value);
    text_append(out, "\n");
}

static bool markdown_end(struct table_writer *writer, struct error *error)
{
    spec_each_fact(writer->spec, markdown_fact, &writer->scratch);
    if (has_quantiles(writer))
        text_printf(&writer->scratch, "\n%s\n", quantile_key);
    return writer_flush(writer, error);
}

const struct table_format markdown_output = {
    .name = "Markdown",
    .extensions = {".md"},
    .limits = "values of one type",
    .begin = markdown_begin,
    .encode = markdown_encode,
    .end = markdown_end,
};

/* pdfLaTeX stops at a character that it does not know. Greek letters are common in stars' names, so
 * they are set as mathematics; any other unknown one is spelled by its number. */
static void latex_character(struct text *out, const char *bytes, size_t length, unsigned code)
{
    static const char *const greek[] = {"\\alpha",   "\\beta", "\\gamma",    "\\delta", "\\epsilon",
                                        "\\zeta",    "\\eta",  "\\theta",    "\\iota",  "\\kappa",
                                        "\\lambda",  "\\mu",   "\\nu",       "\\xi",    "o",
                                        "\\pi",      "\\rho",  "\\varsigma", "\\sigma", "\\tau",
                                        "\\upsilon", "\\phi",  "\\chi",      "\\psi",   "\\omega"};
    bool is_accented =
        code >= 0xc0 && code <= 0xff && (code & 0xdf) != 0xd0 && (code & 0xdf) != 0xde;
    if (code >= 0x3b1 && code <= 0x3c9)
        text_printf(out, "$%s$", greek[code - 0x3b1]);
    else if (is_accented)
        text_append_bytes(out, bytes, length);
    else if (code < ' ' || code > '~')
        text_printf(out, "U+%04X", code);
    else if (strchr("#$%&_", *bytes))
        text_printf(out, "\\%c", *bytes);
    else if (strchr("<>|", *bytes))
        text_printf(out, "$%c$", *bytes);
    else if (strchr("{}", *bytes))
        text_printf(out, "$\\%c$", *bytes);
    else if (*bytes == '\\')
        text_append(out, "$\\backslash$");
    else if (strchr("~^", *bytes))
        text_printf(out, "\\%c{}", *bytes);
    else if (strchr("[*`", *bytes) || (*bytes == '-' && bytes[1] == '-'))
        text_printf(out, "{%c}", *bytes); /* else part of a preceding \\, or of a ligature */
    else
        text_append_bytes(out, bytes, 1);
}

static void latex_text(struct text *out, const char *string)
{
    for (size_t length; *string; string += length ? length : 1) {
        unsigned code;
        length = utf8_decode(string, &code);
        latex_character(out, string, length, length ? code : 0xfffd);
    }
}

static void latex_unit(struct text *out, const char *unit)
{
    append_unit(out, unit, "\\,", "$^{", "}$", latex_text);
}

static void latex_digits(struct text *out, const char *before, const char *digits)
{
    int length = (int)strcspn(digits, "e");
    text_printf(out, "%s%.*s", before, length, digits);
    if (digits[length])
        text_printf(out, "{\\times 10^{%ld}}", strtol(digits + length + 1, NULL, 10));
}

static void latex_number(struct text *out, const struct rounded *number)
{
    latex_digits(out, "$", number->value);
    if (*number->plus && number->is_median) {
        latex_digits(out, "^{+", number->plus);
        latex_digits(out, "}_{-", number->minus);
        text_append(out, "}");
    } else if (*number->plus) {
        latex_digits(out, " \\pm ", number->plus);
    }
    text_append(out, "$");
}

static const struct markup latex = {"", " & ", " \\\\\n", latex_text, latex_unit, latex_number};

static void latex_comment(struct text *out, const char *key, const char *value)
{
    text_printf(out, "%% %s: ", key);
    text_append_printable(out, value, false);
    text_append(out, "\n");
}

static void latex_caption_fact(struct text *out, const char *key, const char *value)
{
    if (strcmp(key, "command") == 0 || strcmp(key, "creator") == 0)
        return;
    text_printf(out, " %c", toupper((unsigned char)*key));
    latex_text(out, key + 1);
    text_append(out, ": ");
    latex_text(out, value);
    if (!*value || value[strlen(value) - 1] != '.')
        text_append(out, ".");
}

/* A float to \input, which needs no package. */
static bool latex_begin(struct table_writer *writer, struct error *error)
{
    struct text *out = &writer->scratch;
    if (!assign_roles(writer, error))
        return false;
    spec_each_fact(writer->spec, latex_comment, out);
    text_append(out, "\\begin{table*}\n\\caption{Output of gaiaprop's \\texttt{");
    latex_text(out, writer->spec->name);
    text_append(out, "}.");
    spec_each_fact(writer->spec, latex_caption_fact, out);
    if (has_quantiles(writer))
        text_printf(out, " %s", quantile_key);
    text_append(out, "}\n\\smallskip\n\\centering\n\\footnotesize\n\\setlength{\\tabcolsep}{4pt}\n"
                     "\\renewcommand{\\arraystretch}{1.25}\n\\begin{tabular}{");
    append_alignments(writer, "l", "r", out);
    text_append(out, "}\n\\hline\\hline\n");
    append_row(&latex, writer, NULL, out);
    text_append(out, "\\hline\n");
    return writer_flush(writer, error);
}

static void latex_encode(const struct table_writer *writer, const struct cell *row,
                         struct text *out)
{
    append_row(&latex, writer, row, out);
}

static bool latex_end(struct table_writer *writer, struct error *error)
{
    text_append(&writer->scratch, "\\hline\n\\end{tabular}\n\\end{table*}\n");
    return writer_flush(writer, error);
}

const struct table_format latex_output = {
    .name = "LaTeX",
    .extensions = {".tex"},
    .limits = "values of one type",
    .begin = latex_begin,
    .encode = latex_encode,
    .end = latex_end,
};
