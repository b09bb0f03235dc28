library_sources += files(
  'batch.c',
  'census.c',
  'draws.c',
  'input_paths.c',
  'model.c',
  'prior_tables.c',
  'study.c',
  'what_if.c',
)

subdir('browse')
subdir('catalog')
subdir('compare')
subdir('figures')
subdir('samples')
subdir('star')
subdir('dynamics')
