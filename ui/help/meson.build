ui_sources += files(
  'complete.c',
  'manual.c',
)
