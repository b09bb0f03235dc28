library_sources += files(
  'bins.c',
  'corrections.c',
  'flags.c',
  'frame.c',
  'simulate.c',
  'source.c',
  'star.c',
  'what_if.c',
)
