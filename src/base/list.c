#include "base/list.h"

#include "base/number.h"

#include <stdio.h>
#include <string.h>
#include <strings.h>

bool list_next(const char **rest, char separator, char item[LIST_ITEM_SIZE])
{
    if (!*rest)
        return false;
    const char *start = *rest + strspn(*rest, " \t");
    const char *end = strchr(start, separator);
    *rest = end ? end + 1 : NULL;
    size_t length = end ? (size_t)(end - start) : strlen(start);
    while (length && (start[length - 1] == ' ' || start[length - 1] == '\t'))
        length--;
    if (length < LIST_ITEM_SIZE)
        snprintf(item, LIST_ITEM_SIZE, "%.*s", (int)length, start);
    else
        snprintf(item, LIST_ITEM_SIZE, "%.*s...", LIST_ITEM_SIZE - 4, start);
    return true;
}

size_t list_parse_numbers(const char *text, char separator, double *numbers, size_t most)
{
    size_t count = 0;
    for (char item[LIST_ITEM_SIZE]; list_next(&text, separator, item); count++)
        if (count == most || !number_parse(item, strlen(item), &numbers[count]))
            return 0;
    return count;
}

int list_find(const char *const *words, const char *word)
{
    for (int i = 0; words[i]; i++)
        if (strcasecmp(words[i], word) == 0)
            return i;
    return -1;
}
