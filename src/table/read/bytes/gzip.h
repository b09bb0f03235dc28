#pragma once

#include "table/read/bytes/stream.h"

/* Adds a layer for each time the stream's bytes were gzipped, which may be never. */
bool gzip_unwrap(struct stream **stream, struct error *error);
