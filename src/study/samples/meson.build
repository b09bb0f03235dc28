library_sources += files(
  'ingest.c',
  'join.c',
  'load_report.c',
  'source_table.c',
)
