library_sources += files(
  'cell.c',
  'error.c',
  'list.c',
  'number.c',
  'output_file.c',
  'random.c',
  'tally.c',
  'text.c',
)
