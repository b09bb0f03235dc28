library_sources += files(
  'catalog.c',
  'catalog_folder.c',
  'catalog_output.c',
  'catalog_row.c',
  'cut.c',
  'file_notes.c',
  'pipeline.c',
  'source_stream.c',
)
