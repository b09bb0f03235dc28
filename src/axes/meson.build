library_sources += files(
  'axes.c',
  'cylindrical.c',
  'distance_modulus.c',
  'galaxy.c',
)
