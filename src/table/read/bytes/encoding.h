/* Everything above the byte layers sees UTF-8, or a legacy code page that agrees with ASCII. */
#pragma once

#include "base/text.h"
#include "table/read/bytes/stream.h"

/* Drops a byte-order mark, and adds a layer that turns UTF-16 or UTF-32 into UTF-8. `encoding`
 * receives the name of what is decoded, or NULL. */
bool encoding_unwrap(struct stream **stream, const char **encoding, struct error *error);

/* Unless `text` is UTF-8 already, converts it from Windows-1252 and returns true. */
bool encoding_mend(struct text *text);

/* Fills in the code point of each byte of a one-byte encoding, or -1. False if it is unknown. */
bool encoding_code_points(const char *encoding, int code_points[256]);
