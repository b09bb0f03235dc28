project(
  'gaiaprop',
  'c',
  version: '0.2.0',
  license: 'GPL-3.0-or-later',
  meson_version: '>=0.64',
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
  '-fno-trapping-math',
  '-fvisibility=hidden',
  '-Wshadow',
  '-Wstrict-prototypes',
  '-Wmissing-prototypes',
  '-Wvla',
  language: 'c',
)

if host_machine.system() == 'darwin'
  add_project_arguments('-D_DARWIN_C_SOURCE', language: 'c')
endif

# Left to itself, gcc copies small structures with string instructions, which are slow to start, and
# inlines no function of a library that another file could call.
add_project_arguments(
  cc.get_supported_arguments('-mstringop-strategy=libcall', '-fno-semantic-interposition'),
  language: 'c',
)

embed = find_program('scripts/embed')

project_include = include_directories('.')

subdir('src')
if get_option('python')
  subdir('ui/python')
  subdir_done()
endif
subdir('plots')
subdir('ui')

gaiaprop = executable('gaiaprop', 'ui/main.c', dependencies: ui_dependency, install: true)

install_data(
  'ui/gaiaprop.bash',
  rename: 'gaiaprop',
  install_dir: get_option('datadir') / 'bash-completion/completions',
)
install_subdir('docs', strip_directory: true, install_dir: get_option('datadir') / 'doc/gaiaprop')
install_subdir('sample_data', install_dir: get_option('datadir') / 'doc/gaiaprop')

# The program writes its own man page, from the tables that its help comes from.
if meson.can_run_host_binaries()
  custom_target(
    'man page',
    output: 'gaiaprop.1',
    command: [gaiaprop, 'help', '--all', 'man'],
    capture: true,
    install: true,
    install_dir: get_option('mandir') / 'man1',
  )
endif

subdir('tests')

summary(
  {'instruction sets': instruction_sets.keys(), 'unit tests': cmocka.found()},
  bool_yn: true,
  list_sep: ', ',
)
