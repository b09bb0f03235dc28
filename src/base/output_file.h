/* A file that appears whole or not at all: it is written aside, then renamed into place. */
#pragma once

#include "base/error.h"

#include <stddef.h>

struct output_file;

/* "-" is standard output. It, a pipe or a device is written directly. */
struct output_file *output_file_open(const char *path, struct error *error);

bool output_file_write(struct output_file *file, const void *bytes, size_t count,
                       struct error *error);

/* Overwrites bytes written earlier, as a header's row count needs. Fails on a pipe. */
bool output_file_patch(struct output_file *file, size_t offset, const void *bytes, size_t count,
                       struct error *error);

/* Flushes the file to disk and gives it its name. */
bool output_file_commit(struct output_file *file, struct error *error);

/* Discards the file unless it was committed. Accepts NULL. */
void output_file_free(struct output_file *file);

/* All of the above, for contents already in memory. */
bool output_file_save(const char *path, const void *bytes, size_t count, struct error *error);

/* Reports errno as a failure to write `path`, with a remedy. Returns false. */
bool output_failure(const char *path, struct error *error);

/* Creates the folder and those above it, like mkdir -p. */
bool make_folders(const char *path, struct error *error);
