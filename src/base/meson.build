library_sources += files(
  'cell.c',
  'error.c',
  'number.c',
  'output_file.c',
  'tally.c',
  'text.c',
)
