ui_sources += files(
  'bins.c',
  'compare.c',
  'paper_report.c',
  'recommend.c',
  'reproduce.c',
  'run_report.c',
  'runs.c',
  'timing.c',
)
