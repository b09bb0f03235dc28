/* Copies a FITS header for CFITSIO, with only the cards that matter, each checked. Version 4.2
 * overruns a buffer on a long faulty number, and uses an unset count after a faulty NAXIS2. */
#pragma once

#include "table/read/table.h"

enum { FITS_BLOCK = 2880 };

/* Consumes the header at the stream's window. The copy is a FITS file without its data: an
 * extension gets an empty primary header before it. */
bool fits_cards_copy(struct stream *stream, bool is_primary, struct text *copy,
                     struct error *error);

bool fits_corrupt_failure(const char *cause, struct error *error);
