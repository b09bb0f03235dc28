#include "ui/help/manual.h"

#include "axes/axes.h"
#include "base/array.h"
#include "base/list.h"
#include "ui/output/prose.h"

#include <string.h>
#include <strings.h>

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
    paragraph(page, "Add `--NAME VALUE` to a command to change a setting for that command, or use "
                    "`set NAME VALUE` to change it for the rest of the session.");
    begin_items(page);
    for (int i = 0; i < SETTING_COUNT; i++)
        option_item(page, &setting_rows[i].option, setting_rows[i].initial);
}

static void methods_topic(const struct page *page)
{
    paragraph(page, "These are the values of --method, --methods and --reference, and of a "
                    "catalog's --mean and --covariance.");
    begin_items(page);
    for (size_t i = 0; i < analytic_method_count; i++)
        item(page, analytic_methods[i].name, analytic_methods[i].summary);
    item(page, "mc2 ... mc9", "Monte Carlo with 10^2 to 10^9 draws");
    item(page, "mc:COUNT", "Monte Carlo with that many draws");
    item(page, "auto", "The default of derive: exact where a closed form exists, and else sampled");
}

static bool in_same_group(const struct axis *a, const struct axis *b)
{
    return a->group && b->group && strcmp(a->group, b->group) == 0;
}

static void axes_topic(const struct page *page)
{
    paragraph(page, "An axis is a quantity that can be estimated for a star. --axes takes names of "
                    "axes and of groups, in any case, with commas between. For example, "
                    "`derive --axes r,uvw` gives distances and UVW space velocities.");
    struct text term = {0}, meaning = {0};
    begin_items(page);
    for (const struct axis *axis = axis_table; axis < axis_table + axis_count; axis++) {
        text_truncate(&term, 0);
        text_printf(&term, *axis->unit ? "%s (%s)" : "%s", axis->name, axis->unit);
        item(page, text_string(&term), axis->description);
    }
    paragraph(page, "The groups are:");
    begin_items(page);
    const struct axis *end = axis_table + axis_count;
    for (const struct axis *axis = axis_table; axis < end; axis++) {
        const struct axis *first = NULL;
        text_truncate(&meaning, 0);
        for (const struct axis *member = axis_table; member < end; member++) {
            if (in_same_group(axis, member)) {
                first = first ? first : member;
                text_append_item(&meaning, ", ", member->name);
            }
        }
        if (first == axis && axis->group)
            item(page, axis->group, text_string(&meaning));
    }
    paragraph(page,
              "U, V and W form a right-handed system, and do not depend on the frame setting. "
              "vphi_cyl and lz are positive for stars that rotate with the disc, as in galpy. "
              "Astropy and gala give them the opposite sign. The lsr setting gives the Sun's "
              "velocity for the lsr group, and the sun setting gives its position and "
              "velocity for the Galactocentric axes.");
    text_free(&term);
    text_free(&meaning);
}

static void flags_topic(const struct page *page)
{
    paragraph(page,
              "A flags column lists the words below that apply to a star, separated by spaces.");
    begin_items(page);
    for (int i = 0; i < FLAG_COUNT; i++)
        item(page, flag_meanings[i].word, flag_meanings[i].meaning);
    paragraph(page,
              "A source that cannot be used at all has one of the next words instead. epoch and "
              "pair add a few of their own, which their notes explain.");
    begin_items(page);
    for (int i = DEFECT_NONE + 1; i < DEFECT_COUNT; i++)
        item(page, defect_words[i], defect_names[i]);
}

static void environment_topic(const struct page *page)
{
    begin_items(page);
    item(page, "GAIAPROP_DB",
         "The workspace, unless --db names one. Default: gaiaprop/workspace.db under "
         "XDG_DATA_HOME, or ~/.local/share");
    item(page, "GAIAPROP_ARCHIVE", "The address of the TAP service for download");
    item(page, "GAIAPROP_RETRY_SECONDS",
         "Seconds that download waits before its first retry. Default: 1");
    item(page, "GAIAPROP_PLOT",
         "How to show a figure that is not saved: window, kitty, iterm (also for WezTerm), sixel "
         "or text. Default: the first of these that works");
    item(page, "GAIAPROP_GNUPLOT_SECONDS", "Seconds that gnuplot may take. Default: 60");
    item(page, "NO_COLOR", "Turns colour off");
    item(page, "PAGER", "The program that shows long output on a terminal. Default: less -FRX");
    item(page, "OMP_NUM_THREADS", "The number of threads that --threads all uses");
}

const char *const manual_topic_names[] = {"settings", "methods",     "axes",
                                          "flags",    "environment", NULL};
static void (*const topics[])(const struct page *) = {settings_topic, methods_topic, axes_topic,
                                                      flags_topic, environment_topic};

static void topic_page(const struct page *page, size_t topic)
{
    heading(page, manual_topic_names[topic]);
    topics[topic](page);
}

static const char *const introduction =
    "Without a command, gaiaprop shows a prompt if it runs on a terminal. Otherwise it runs the "
    "commands on standard input, and stops at the first error. At the prompt, ? means help, and "
    "!COMMAND runs a shell command. Results go to standard output, and notes go to standard error. "
    "The exit status is 0 on success, 1 on failure, 2 for wrong usage and 130 after an interrupt.";
static const char *const synopsis =
    "gaiaprop [--db FILE] [COMMAND [ARGUMENT...] [--OPTION VALUE]...]";

void manual_overview(const struct command *const *table, struct text *out)
{
    text_printf(out, "%s\n\n", synopsis);
    for (const struct command *const *command = table; *command; command++)
        text_printf(out, "  %-11s %s\n", (*command)->name, (*command)->summary);
    text_append(
        out, "\nhelp COMMAND gives a command's options and examples. Other topics are settings,\n"
             "methods, axes (such as UVW), flags and environment.\n"
             "At the prompt, ? means help, and !COMMAND runs a shell command.\n");
}

void manual_command(const struct command *command, struct text *out)
{
    command_page(&(struct page){MARKUP_TEXT, out}, command);
}

/* The topic that explains a word: its own, or that of a setting, a method, an axis or a group. */
static int find_topic(const char *word)
{
    struct error ignored;
    struct method method;
    struct axis_list axes;
    int topic = list_find(manual_topic_names, word);
    if (topic >= 0)
        return topic;
    if (setting_find(word) >= 0 || strcasecmp(word, "priors") == 0)
        return list_find(manual_topic_names, "settings");
    if (method_parse_or_auto(word, &method, &ignored))
        return list_find(manual_topic_names, "methods");
    return axis_list_parse(word, &axes, &ignored) ? list_find(manual_topic_names, "axes") : -1;
}

bool manual_topic(const char *name, struct text *out)
{
    const struct page page = {MARKUP_TEXT, out};
    int topic = find_topic(name), setting = setting_find(name);
    if (setting >= 0 && list_find(manual_topic_names, name) < 0) {
        option_item(&page, &setting_rows[setting].option, setting_rows[setting].initial);
        paragraph(&page, "help settings describes them all.");
    } else if (topic >= 0) {
        topic_page(&page, (size_t)topic);
    }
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
