/* Everything above the byte layers sees UTF-8, or a legacy code page that agrees with ASCII. */
#pragma once

#include "base/text.h"
#include "table/read/bytes/stream.h"

/* Drops a byte-order mark, and adds a layer that turns UTF-16 or UTF-32 into UTF-8. Sets
 * `decoded` if it does. */
bool encoding_unwrap(struct stream **stream, bool *decoded, struct error *error);

/* Converts any bytes that are not UTF-8 from Windows-1252, and returns whether there were some. */
bool encoding_mend(struct text *text);

/* Adds a layer that turns `encoding`, as iconv names it, into UTF-8. */
bool encoding_decode(struct stream **stream, const char *encoding, struct error *error);
