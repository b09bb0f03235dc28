project(
  'gaiaprop',
  'c',
  version: '0.1.0',
  license: 'GPL-3.0-or-later',
  meson_version: '>=0.61',
  default_options: ['c_std=gnu11', 'buildtype=release', 'warning_level=2'],
)

cc = meson.get_compiler('c')

# Fused multiply-adds are off outside the vector kernel, so that results do not depend on what
# a compiler chooses to fuse.
add_project_arguments(
  '-D_GNU_SOURCE',
  '-DGAIAPROP_VERSION="@0@"'.format(meson.project_version()),
  '-ffp-contract=off',
  '-fno-math-errno',
  '-Wshadow',
  '-Wstrict-prototypes',
  '-Wmissing-prototypes',
  '-Wvla',
  language: 'c',
)

embed = find_program('scripts/embed')

project_include = include_directories('.')

subdir('src')
subdir('plots')
subdir('ui')

gaiaprop = executable('gaiaprop', 'ui/main.c', dependencies: ui_dependency, install: true)

subdir('tests')
