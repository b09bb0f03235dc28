/* The paths of the files that a command reads. */
#pragma once

#include "study/catalog/source_stream.h"

/* Refuses to write over one of the files that are being read. */
bool check_not_an_input(const char *path, const struct stream_input *input, struct error *error);

/* Appends a path's last part, without the endings that tell a table's format. */
void append_file_stem(struct text *out, const char *path);
