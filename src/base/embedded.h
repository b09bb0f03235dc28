/* Text files built into the program by scripts/embed, so that it needs nothing beside it. */
#pragma once

#include <string.h>

struct embedded_file {
    const char *name; /* without its folder; NULL ends a list */
    const char *text;
};

/* The text of the named file, or NULL. */
static inline const char *embedded_find(const struct embedded_file *files, const char *name)
{
    for (; files->name; files++)
        if (strcmp(files->name, name) == 0)
            return files->text;
    return NULL;
}
