ui_sources += files(
  'sources.c',
  'sql.c',
)
