/* A view is a small table of operations. What each remembers is here too, since they open one
 * another. */
#pragma once

#include "propagate/deviation.h"
#include "ui/tui/pager.h"

struct tui;

typedef void action(struct tui *tui, int argument);

/* Keys, the footer and the help all come from tables of these. One without `act` ends a table. */
struct binding {
    int keys[2];
    const char *label; /* of the keys; NULL where the row before speaks for this one too */
    const char *brief; /* for the footer; or NULL */
    const char *help;
    action *act;
    int argument;
};

/* Only `name`, `move` and `draw` are required. */
struct view {
    const char *name;
    const struct binding *bindings;
    unsigned settings;            /* a bit for each that is shown above it */
    void (*ask)(struct tui *tui); /* for what it needs; before every drawing */
    void (*move)(struct tui *tui, enum motion motion);
    void (*draw)(struct tui *tui, struct box box);
    /* Appends the command that shows the same. Returns whether that is known to work. */
    bool (*command)(const struct tui *tui, struct text *line);
    /* Appends the plot command for its figure, if it has one now. */
    void (*figure)(const struct tui *tui, struct text *line);
};

extern const struct view compare_view, sources_view, star_view, timing_view, samples_view;
extern const struct view output_view, help_view;

enum { TAB_COUNT = 5 };
extern const struct view *const tabs[TAB_COUNT];

struct compare_view {
    struct scroll bins, methods;
    enum quantity quantity;
    int statistic;
    bool plot_only;
};

struct sources_view {
    int bin;
    struct method method; /* whose deviations are shown */
    struct scroll rows;
    int column, first_column; /* the cursor's, and the first shown after the id */
    int sort_column;
    bool descending;
};

/* Lists a bin's stars, or with BIN_NONE all of them. A `quantity` other than −1 sorts by it. */
void sources_open(struct tui *tui, int bin, struct method method, int quantity);

/* Moves to that source, if the list is on the screen and the text is an id. */
bool sources_find(struct tui *tui, const char *text);

enum star_page { PAGE_PLOTS, PAGE_METHODS, PAGE_BUDGET, PAGE_STEPS, PAGE_COUNT };

struct star_view {
    struct text wanted; /* an id or a name; empty for none */
    int fraction_steps; /* the what-if, in hundredths; 0 for the star's own */
    enum output axes[2];
    enum star_page page;
    struct pager pager;
};

void star_choose(struct tui *tui, const char *wanted);

struct text_view {
    struct text title, text;
    struct pager pager;
};

void output_show(struct tui *tui, const char *title, const char *text, const char *notes);
