/* Every call that only Linux has, each with a POSIX fallback. Building with -DGAIAPROP_POSIX_ONLY
 * uses the fallbacks on Linux too, which is how they are tested. */
#pragma once

#include <stdbool.h>
#include <sys/stat.h>
#include <time.h>

extern char **environ; /* NOLINT(readability-redundant-declaration): macOS has it in no header */

/* The processors that this process may run on; at least 1. */
int system_processor_count(void);

/* A pipe whose ends are closed on exec. False, with errno set, on failure. */
bool system_pipe(int ends[2]);

/* Lets other threads go first, by that many steps of niceness. The fallback does nothing, since
 * POSIX can only lower a whole process. */
void system_lower_thread_priority(int niceness);

/* Opens a file without a name in `folder`, which vanishes even after kill -9. Returns -1 where the
 * system or the file system has none; the caller then uses a named file. */
int system_open_nameless(const char *folder);

/* Gives such a file a name. False, with errno set, on failure. */
bool system_name_file(int descriptor, const char *path);

/* When a file's contents last changed. */
struct timespec system_modified(const struct stat *status);
