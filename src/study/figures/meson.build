library_sources += files(
  'cloud.c',
  'contours.c',
  'convergence.c',
  'density.c',
  'distance.c',
  'orbit_fan.c',
  'scatter.c',
)
