# Each folder adds its files and the libraries that it needs.
library_sources = []
library_parts = []
library_dependencies = [cc.find_library('m'), dependency('openmp'), dependency('threads'), dependency('gsl')]
library_include = include_directories('.')

subdir('base')
subdir('astro')
subdir('propagate')
subdir('dynamics')
subdir('axes')
subdir('estimate')
subdir('table')
subdir('store')
subdir('study')
subdir('archive')

library = static_library(
  'gaiaprop',
  library_sources,
  link_whole: library_parts,
  include_directories: library_include,
  dependencies: library_dependencies,
)
library_dependency = declare_dependency(
  link_with: library,
  include_directories: library_include,
  dependencies: library_dependencies,
)
