library_sources += files(
  'ingest.c',
  'source_table.c',
)
