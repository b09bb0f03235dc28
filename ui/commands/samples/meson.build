ui_sources += files(
  'files.c',
  'load.c',
  'samples.c',
  'simulate.c',
)
