ui_sources += files(
  'files.c',
  'join.c',
  'load.c',
  'samples.c',
  'simulate.c',
)
