# The objects of the core are hidden, so only what gaiaprop.h marks is exported.
public_sources = files('compute.c', 'input.c', 'names.c', 'options.c')

if get_option('python')
  # The package carries its own copy, under one name on every system.
  python = import('python').find_installation(pure: false)
  shared_module(
    'gaiaprop',
    public_sources,
    name_suffix: 'so',
    dependencies: core_dependency,
    install: true,
    install_dir: python.get_install_dir() / 'gaiaprop',
  )
else
  # Raise soversion only with a change that breaks callers. tests/data/symbols.txt lists the exports.
  public_library = shared_library(
    'gaiaprop',
    public_sources,
    version: meson.project_version(),
    soversion: '0',
    dependencies: core_dependency,
    install: true,
  )
  # Built only on request; the linters take its flags from here.
  executable(
    'example-uvw',
    meson.project_source_root() / 'docs/examples/uvw.c',
    link_with: public_library,
    build_by_default: false,
  )
  install_headers('gaiaprop.h')
  import('pkgconfig').generate(
    name: 'gaiaprop',
    description: 'Error propagation for Gaia astrometry',
    libraries: ['-L${libdir}', '-lgaiaprop'],
  )
endif
