library_sources += files(
  'bins.c',
  'corrections.c',
  'flags.c',
  'frame.c',
  'healpix.c',
  'posterior.c',
  'prior.c',
  'prior_file.c',
  'simulate.c',
  'source.c',
  'star.c',
  'what_if.c',
)
