# Each folder adds its files and the libraries that it needs.
library_sources = []
library_parts = []
library_dependencies = [cc.find_library('m'), dependency('threads'), dependency('gsl')]
library_include = include_directories('.')

# The core knows nothing of SQLite, table files or terminals.
subdir('base')
subdir('astro')
subdir('propagate')
subdir('dynamics')
subdir('axes')
subdir('estimate')

core = static_library(
  'core',
  library_sources,
  link_whole: library_parts,
  include_directories: library_include,
  dependencies: library_dependencies,
)
core_dependency = declare_dependency(
  link_with: core,
  include_directories: library_include,
  dependencies: library_dependencies,
)

subdir('public')
if get_option('python')
  subdir_done()
endif

library_sources = []
library_parts = []
library_dependencies = [core_dependency]

subdir('table')
subdir('store')
subdir('study')
subdir('archive')

library = static_library(
  'workbench',
  library_sources,
  link_whole: library_parts,
  include_directories: library_include,
  dependencies: library_dependencies,
)
library_dependency = declare_dependency(link_with: library, dependencies: library_dependencies)
