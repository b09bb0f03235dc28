/* HEALPix (Górski et al. 2005, ApJ 622, 759). Its own C library needs CFITSIO and ends the process
 * on an error, so it cannot go into libgaiaprop. */
#pragma once

/* The nested pixel, of 12 × 4^level, that holds a unit vector. `level` is at most 13. */
int healpix_nested(int level, const double direction[3]);
