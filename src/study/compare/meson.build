library_sources += files(
  'claims.c',
  'compare.c',
  'judge.c',
  'pick.c',
  'run_judge.c',
  'timing.c',
)
