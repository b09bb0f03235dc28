library_sources += files(
  'advice.c',
  'budget.c',
  'inspection.c',
  'stream.c',
  'subject.c',
  'verdict.c',
  'walk.c',
)
