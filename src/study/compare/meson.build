library_sources += files(
  'claims.c',
  'compare.c',
  'pick.c',
  'timing.c',
)
