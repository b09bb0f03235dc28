/* A catalog as a folder, with one file per input file. A run that was stopped can be resumed. */
#pragma once

#include "study/catalog/catalog.h"

/* Writes PATH/STEM.EXTENSION for the `shard` of the input files, unless that file is already what
 * this run would make. */
bool catalog_build_folder(const struct catalog_layout *layout, const struct stream_input *input,
                          struct shard shard, const char *path, const char *extension,
                          struct catalog_account *account, struct error *error);
