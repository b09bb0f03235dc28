ui_sources += files(
  'bins.c',
  'compare.c',
  'paper_report.c',
  'per_source.c',
  'recommend.c',
  'reproduce.c',
  'run_call.c',
  'run_report.c',
  'run_tables.c',
  'run_words.c',
  'runs.c',
  'timing.c',
)
