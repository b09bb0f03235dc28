library_sources += files(
  'contours.c',
  'convergence.c',
  'density.c',
)
