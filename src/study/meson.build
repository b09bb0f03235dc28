library_sources += files(
  'batch.c',
  'census.c',
  'draws.c',
  'study.c',
)

subdir('browse')
subdir('catalog')
subdir('compare')
subdir('figures')
subdir('samples')
subdir('star')
subdir('dynamics')
