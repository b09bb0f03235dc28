/* Keeps text from scrolling off a terminal unread. Text that fits the rest of the window is
 * printed. Text that needs a fresh window waits for a key, and anything longer goes to the pager.
 */
#pragma once

#include "base/text.h"

#include <sys/types.h>

/* Start from {0}. */
struct paging {
    int unread_rows;  /* printed since the reader last pressed a key */
    struct text held; /* parts of a result that did not fit, until its length is known */
    pid_t pager;      /* 0 unless one is running */
    int to_pager;
};

/* Whether a person reads the output and can press keys. */
bool paging_is_possible(void);

/* The rows that text takes on a terminal of that width, counted up to `most`. */
int paging_rows(const char *text, int columns, int most);

/* The rows that are left before unread text would scroll away. */
int paging_room(const struct paging *paging);

/* Shows `prompt` until a key is pressed. Fails if that is q, Ctrl-C or Ctrl-D. */
bool paging_wait(struct paging *paging, const char *prompt, struct error *error);

/* Waits for a key if `rows` more would push unread text away, and then counts them as printed. */
bool paging_make_room(struct paging *paging, int rows, struct error *error);

/* Adds a part of a result to those held. If they can be printed now, it moves them to `part`.
 * Otherwise it empties `part`, and keeps them or sends them to the pager. Fails with
 * ERROR_INTERRUPTED if the reader stops before the `last` part. */
bool paging_take(struct paging *paging, struct text *part, bool last, struct error *error);

/* Waits until any pager has ended, and drops what is held. */
void paging_finish(struct paging *paging);
