library_sources += files(
  'advice.c',
  'affixes.c',
  'fields.c',
  'kept.c',
  'options.c',
  'origin.c',
  'sexagesimal.c',
)
