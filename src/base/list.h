/* Lists as users type them: "linear, second,mc4". */
#pragma once

#include <stdbool.h>
#include <stddef.h>

enum { LIST_ITEM_SIZE = 256 };

/* Copies the item at `*rest`, without the spaces around it, and moves `*rest` on; that is NULL
 * after the last item. Returns false when there are no more. An overlong item ends in "...". */
bool list_next(const char **rest, char separator, char item[LIST_ITEM_SIZE]);

/* Returns how many numbers the list holds, or 0 if it holds anything else or more than `most`. */
size_t list_parse_numbers(const char *text, char separator, double *numbers, size_t most);

/* Where a NULL-ended list holds `word`, in any case, or -1. */
int list_find(const char *const *words, const char *word);
