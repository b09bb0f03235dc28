/* Copies a FITS header for CFITSIO, with only the cards that matter, each checked. Version 4.2
 * overruns a buffer on a long faulty number, and uses an unset count after a faulty NAXIS2. */
#pragma once

#include "table/read/table.h"

enum { FITS_BLOCK = 2880 };

/* Start from {0}. The caller frees `copy` and `yaml`. */
struct fits_cards {
    struct text copy; /* a FITS file without data: an extension gets an empty primary header */
    struct text yaml; /* in which Astropy describes columns such as those of a SkyCoord */
    bool is_sealed;   /* by a CHECKSUM card, which makes header and data add up to all ones */
    uint32_t sum;     /* of the header as it was read */
};

/* Consumes the header at the stream's window. */
bool fits_cards_read(struct stream *stream, bool is_primary, struct fits_cards *cards,
                     struct error *error);

/* Adds bytes, which start at `offset`, to a sum of big-endian 32-bit words whose carries are added
 * back. */
uint32_t fits_sum(uint32_t sum, const char *bytes, size_t size, uint64_t offset);

bool fits_corrupt_failure(const char *cause, struct error *error);
