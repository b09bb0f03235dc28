library_sources += files(
  'axes.c',
  'cylindrical.c',
  'distance_modulus.c',
  'encounter.c',
  'galaxy.c',
  'orbit.c',
)
