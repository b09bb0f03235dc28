ui_sources += files(
  'explain.c',
  'explanation.c',
  'moments_table.c',
  'propagate.c',
  'show.c',
  'verdict.c',
)
