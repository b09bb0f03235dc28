library_sources += files(
  'catalog.c',
  'catalog_row.c',
  'source_stream.c',
)
