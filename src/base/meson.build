library_sources += files(
  'cell.c',
  'error.c',
  'list.c',
  'number.c',
  'output_file.c',
  'parallel.c',
  'random.c',
  'rounding.c',
  'system.c',
  'tally.c',
  'text.c',
)
