#include "ui/commands/dynamics/pair_table.h"

#include "base/rounding.h"
#include "ui/output/prose.h"

#include <ctype.h>

static const struct {
    const char *name, *unit, *ucd, *description;
} quantities[PAIR_QUANTITY_COUNT] = {
    {"theta", "arcsec", "pos.angDistance", "Separation on the sky"},
    {"separation", "au", "pos.distance", "Projected separation"},
    {"dv", "km/s", "phys.veloc.transverse;arith.diff", "Relative speed on the sky"},
    {"angle", "deg", "pos.posAng", "Angle from separation to motion"},
};

void pair_columns(struct grid *data)
{
    static const char *const endings[] = {"error", "p16", "median", "p84"};
    grid_columns(data, "source_id_1");
    grid_describe(data, "", "meta.id;meta.main", "First star, whose parallax serves for both");
    grid_columns(data, "source_id_2");
    grid_describe(data, "", "meta.id", "Second star");
    struct text name = {0};
    for (int q = 0; q < PAIR_QUANTITY_COUNT; q++) {
        grid_columns(data, quantities[q].name);
        grid_describe(data, q == PAIR_SEPARATION ? "AU" : quantities[q].unit, quantities[q].ucd,
                      quantities[q].description);
        for (int i = 0; i < 1 + QUANTILE_COUNT; i++) {
            text_truncate(&name, 0);
            text_printf(&name, "%s_%s", quantities[q].name, endings[i]);
            grid_column(data, text_string(&name), false);
        }
    }
    text_free(&name);
    grid_columns(data, "parallax_gap");
    grid_describe(data, "", "stat.snr", "Difference of the parallaxes, over its error");
    grid_columns(data, "<flags");
}

static void spell_remarks(const struct pair *pair, struct text *out)
{
    for (int i = 0; i < PAIR_REMARK_COUNT; i++)
        if (pair->remarks & 1U << i)
            text_append_item(out, " ", pair_remark_meanings[i].word);
    if (pair->defect)
        text_append_item(out, " ", defect_words[pair->defect]);
}

void pair_row(struct grid *data, const struct cell ids[2], const struct pair *pair)
{
    grid_add(data, ids[0]);
    grid_add(data, ids[1]);
    for (int q = 0; q < PAIR_QUANTITY_COUNT; q++) {
        grid_real(data, pair->of[q].mean);
        grid_real(data, pair->of[q].sigma);
        for (int level = 0; level < QUANTILE_COUNT; level++)
            grid_real(data, pair->of[q].quantile[level]);
    }
    grid_real(data, pair->parallax_gap);
    struct text words = {0};
    if (pair->flags)
        text_append(&words, flags_spell(pair->flags).text);
    spell_remarks(pair, &words);
    grid_text(data, words.bytes);
    text_free(&words);
}

static struct rounded round_quantity(const struct pair *pair, int q)
{
    const struct pair_statistics *of = &pair->of[q];
    return round_summary(of->mean, of->sigma, of->quantile[QUANTILE_P16],
                         of->quantile[QUANTILE_MEDIAN], of->quantile[QUANTILE_P84]);
}

void pair_display(const struct pair *pair, struct text *out)
{
    bool has_medians = false;
    for (int q = 0; q < PAIR_QUANTITY_COUNT; q++) {
        struct rounded rounded = round_quantity(pair, q);
        has_medians |= rounded.is_median;
        text_printf(out, "%-12s %29s %-6s %s\n", quantities[q].name, rounded_spell(rounded).text,
                    quantities[q].unit, quantities[q].description);
    }
    text_printf(out, "%-12s %29.1f %-6s %s\n\n", "parallax_gap", pair->parallax_gap, "sigma",
                "Difference of the parallaxes");
    for (int i = 0; i < PAIR_REMARK_COUNT; i++) {
        const char *meaning = pair_remark_meanings[i].meaning;
        if (pair->remarks & 1U << i)
            prose_paragraph(out, "%c%s.", toupper((unsigned char)*meaning), meaning + 1);
    }
    if (has_medians)
        prose_paragraph(out, "A value with + and - is a median, with its 16%% to 84%% range.");
}

#define LISTED_LINE "%-19s %11s %14s %13s %11s"

void pair_display_heading(struct text *out)
{
    text_printf(out, LISTED_LINE " %7s\n", "source_id_1", "theta", "separation", "dv", "angle",
                "plx gap");
    text_printf(out, LISTED_LINE " %7s\n", "source_id_2", "arcsec", "au", "km/s", "deg", "sigma");
}

static struct number_text spell_id(struct cell id)
{
    return id.type == CELL_INTEGER ? number_integer(id.integer) : (struct number_text){"-"};
}

void pair_display_listed(const struct cell ids[2], const struct pair *pair, struct text *out)
{
    struct rounded of[PAIR_QUANTITY_COUNT];
    struct text errors[PAIR_QUANTITY_COUNT] = {0}, remarks = {0};
    const char *value[PAIR_QUANTITY_COUNT];
    for (int q = 0; q < PAIR_QUANTITY_COUNT; q++) {
        of[q] = round_quantity(pair, q);
        value[q] = *of[q].value ? of[q].value : "-";
        if (*of[q].plus && of[q].is_median)
            text_printf(&errors[q], "+%s -%s", of[q].plus, of[q].minus);
        else if (*of[q].plus)
            text_printf(&errors[q], "+-%s", of[q].plus);
    }
    text_printf(out, LISTED_LINE " %7s\n", spell_id(ids[0]).text, value[0], value[1], value[2],
                value[3],
                isnan(pair->parallax_gap) ? "-" : number_fixed(pair->parallax_gap, 1).text);
    text_printf(out, LISTED_LINE "\n", spell_id(ids[1]).text, text_string(&errors[0]),
                text_string(&errors[1]), text_string(&errors[2]), text_string(&errors[3]));
    spell_remarks(pair, &remarks);
    text_printf(out, "%s%s%s\n", remarks.length ? "  " : "", text_string(&remarks),
                remarks.length ? "\n" : "");
    text_free(&remarks);
    for (int q = 0; q < PAIR_QUANTITY_COUNT; q++)
        text_free(&errors[q]);
}
