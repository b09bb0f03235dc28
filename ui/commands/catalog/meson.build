ui_sources += files(
  'catalog.c',
)
