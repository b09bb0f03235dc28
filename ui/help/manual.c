#include "ui/help/manual.h"

#include "base/array.h"
#include "base/list.h"
#include "ui/output/prose.h"

#include <string.h>

/* Writes the same page in any markup. */
struct page {
    enum markup markup;
    struct text *out;
};

static void append_escaped(const struct page *page, const char *text)
{
    for (bool in_code = false; *text; text++) {
        in_code ^= *text == '`';
        if (page->markup == MARKUP_MAN && strchr("-\\'", *text))
            text_append(page->out, *text == '-' ? "\\-" : *text == '\\' ? "\\e" : "\\(aq");
        else if (page->markup == MARKUP_MARKDOWN && !in_code && strchr("<*|", *text))
            text_printf(page->out, "\\%c", *text);
        else
            text_append_bytes(page->out, text, 1);
    }
}

static void heading(const struct page *page, const char *title)
{
    static const char *const before[] = {"", "\n## ", ".SS "};
    text_append(page->out, page->markup == MARKUP_TEXT && page->out->length ? "\n" : "");
    text_append(page->out, before[page->markup]);
    append_escaped(page, title);
    text_append(page->out, "\n");
}

static void paragraph(const struct page *page, const char *text)
{
    text_append(page->out, page->markup == MARKUP_MAN ? ".PP\n" : "\n");
    if (page->markup == MARKUP_TEXT) {
        prose_paragraph(page->out, "%s", text);
        return;
    }
    append_escaped(page, text);
    text_append(page->out, "\n");
}

static void begin_items(const struct page *page)
{
    text_append(page->out, page->markup == MARKUP_MAN ? "" : "\n");
}

static void item(const struct page *page, const char *term, const char *meaning)
{
    enum { INDENT = 24 };
    struct text *out = page->out;
    if (page->markup == MARKUP_TEXT) {
        size_t start = out->length;
        bool beside = strlen(term) + 4 <= INDENT;
        if (!beside)
            text_printf(out, "  %s\n", term);
        prose_paragraph(out, "%*s%s", INDENT, "", meaning);
        if (beside && !out->failed)
            memcpy(out->bytes + start + 2, term, strlen(term));
        return;
    }
    if (page->markup == MARKUP_MARKDOWN) {
        text_printf(out, "- `%s`: ", term);
    } else {
        text_append(out, ".TP\n.B ");
        append_escaped(page, term);
        text_append(out, "\n");
    }
    append_escaped(page, meaning);
    text_append(out, "\n");
}

static void example(const struct page *page, const char *lines)
{
    static const char *const before[] = {"\nExamples:\n", "\n```\n", ".PP\n.EX\n"};
    static const char *const after[] = {"", "```\n", ".EE\n"};
    struct page inside = {page->markup == MARKUP_MAN ? MARKUP_MAN : MARKUP_TEXT, page->out};
    text_append(page->out, before[page->markup]);
    for (char line[LIST_ITEM_SIZE]; list_next(&lines, '\n', line) && *line;) {
        text_append(page->out, page->markup == MARKUP_TEXT ? "  " : "");
        append_escaped(&inside, line);
        text_append(page->out, "\n");
    }
    text_append(page->out, after[page->markup]);
}

static void option_item(const struct page *page, const struct option *option, const char *initial)
{
    struct text term = {0}, meaning = {0};
    text_printf(&term, "%s--%s%s%s", strcmp(option->name, "output") == 0 ? "-o, " : "",
                option->name, option->value ? " " : "", option->value ? option->value : "");
    text_printf(&meaning, *initial ? "%s. Default: %s" : "%s", option->help, initial);
    item(page, text_string(&term), text_string(&meaning));
    text_free(&term);
    text_free(&meaning);
}

static void command_page(const struct page *page, const struct command *command)
{
    struct text line = {0};
    text_printf(&line, "%s%s%s", command->name, *command->arguments ? " " : "", command->arguments);
    heading(page, text_string(&line));
    text_truncate(&line, 0);
    text_printf(&line, "%s. %s", command->summary, command->details);
    paragraph(page, text_string(&line));
    const struct option *output = command_table_option(command);
    if (command->options || output)
        begin_items(page);
    for (const struct option *option = command->options; option && option->name; option++)
        option_item(page, option, "");
    if (output)
        option_item(page, output, "");
    if (command->settings) {
        text_truncate(&line, 0);
        text_printf(&line, "Settings used: %s.", command->settings);
        paragraph(page, text_string(&line));
    }
    example(page, command->examples);
    text_free(&line);
}

static void settings_topic(const struct page *page)
{
    paragraph(page, "Each is `--NAME VALUE` on one command, or `set NAME VALUE` from then on.");
    begin_items(page);
    for (int i = 0; i < SETTING_COUNT; i++)
        option_item(page, &setting_rows[i].option, setting_rows[i].initial);
}

static void methods_topic(const struct page *page)
{
    paragraph(page, "For --methods and --reference, and for a catalog's --mean and --covariance.");
    begin_items(page);
    for (size_t i = 0; i < analytic_method_count; i++)
        item(page, analytic_methods[i].name, analytic_methods[i].summary);
    item(page, "mc2 ... mc9", "Monte Carlo with 10^2 to 10^9 samples");
    item(page, "mc:COUNT", "Monte Carlo with that many samples");
}

static void flags_topic(const struct page *page)
{
    paragraph(page, "A flags column holds those of these words that apply, with spaces between.");
    begin_items(page);
    for (int i = 0; i < FLAG_COUNT; i++)
        item(page, flag_meanings[i].word, flag_meanings[i].meaning);
}

static void environment_topic(const struct page *page)
{
    begin_items(page);
    item(page, "GAIAPROP_DB",
         "The workspace, unless --db names one. Default: gaiaprop/workspace.db under "
         "XDG_DATA_HOME, or ~/.local/share");
    item(page, "GAIAPROP_ARCHIVE", "The TAP service that download asks");
    item(page, "GAIAPROP_RETRY_SECONDS", "How long download waits for a first retry. Default: 1");
    item(page, "GAIAPROP_PLOT", "window, sixel or text: how to show a figure that is not saved");
    item(page, "GAIAPROP_GNUPLOT_SECONDS", "How long gnuplot may take. Default: 60");
    item(page, "NO_COLOR", "Turns colour off");
    item(page, "OMP_NUM_THREADS", "What --threads all means");
}

const char *const manual_topic_names[] = {"settings", "methods", "flags", "environment", NULL};
static void (*const topics[])(const struct page *) = {settings_topic, methods_topic, flags_topic,
                                                      environment_topic};

static void topic_page(const struct page *page, size_t topic)
{
    heading(page, manual_topic_names[topic]);
    topics[topic](page);
}

static const char *const introduction =
    "Without a command, gaiaprop gives a prompt on a terminal, and otherwise runs the commands on "
    "standard input up to the first error. Results go to standard output, and notes to standard "
    "error. The exit status is 0 when done, 1 on failure, 2 for wrong usage and 130 when "
    "interrupted.";
static const char *const synopsis =
    "gaiaprop [--db FILE] [COMMAND [ARGUMENT...] [--OPTION VALUE]...]";

void manual_overview(const struct command *const *table, struct text *out)
{
    text_printf(out, "%s\n\n", synopsis);
    for (const struct command *const *command = table; *command; command++)
        text_printf(out, "  %-11s %s\n", (*command)->name, (*command)->summary);
    text_append(out, "\nhelp COMMAND gives its options and examples.\n"
                     "Further topics: help settings, methods, flags or environment.\n");
}

void manual_command(const struct command *command, struct text *out)
{
    command_page(&(struct page){MARKUP_TEXT, out}, command);
}

bool manual_topic(const char *name, struct text *out)
{
    int topic = list_find(manual_topic_names, name);
    if (topic >= 0)
        topic_page(&(struct page){MARKUP_TEXT, out}, (size_t)topic);
    return topic >= 0;
}

void manual_whole(const struct command *const *table, enum markup markup, struct text *out)
{
    const struct page page = {markup, out};
    if (markup == MARKUP_MAN)
        text_append(out, ".TH GAIAPROP 1 \"\" \"gaiaprop " GAIAPROP_VERSION "\"\n.SH NAME\n"
                         "gaiaprop \\- propagate Gaia's errors to Cartesian coordinates\n"
                         ".SH SYNOPSIS\n");
    if (markup == MARKUP_MARKDOWN)
        text_printf(out,
                    "# Commands\n\nThis page is the output of `gaiaprop help --all markdown`."
                    "\n\n`%s`\n",
                    synopsis);
    else
        paragraph(&page, synopsis);
    text_append(out, markup == MARKUP_MAN ? ".SH DESCRIPTION\n" : "");
    paragraph(&page, introduction);
    for (const struct command *const *command = table; *command; command++)
        command_page(&page, *command);
    for (size_t topic = 0; topic < COUNT_OF(topics); topic++)
        topic_page(&page, topic);
}
