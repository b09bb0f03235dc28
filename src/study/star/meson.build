library_sources += files(
  'budget.c',
  'subject.c',
  'walk.c',
)
