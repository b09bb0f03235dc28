library_sources += files(
  'cartesian.c',
  'estimate.c',
  'jobs.c',
  'mapper.c',
  'quantiles.c',
  'recipe.c',
  'sampling.c',
)
