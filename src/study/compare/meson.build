library_sources += files(
  'answer.c',
  'claims.c',
  'compare.c',
  'coverage.c',
  'judge.c',
  'paper.c',
  'pick.c',
  'run_judge.c',
  'timing.c',
)
