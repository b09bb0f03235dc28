ui_sources += files(
  'download.c',
)
