# Builds and runs gaiaprop without root: see docs/install.md.
name: gaiaprop
channels:
  - conda-forge
  - nodefaults
dependencies:
  - c-compiler
  - meson
  - ninja
  - pkg-config
  - gsl
  - libsqlite
  - readline
  - ncurses
  - libiconv
  - zlib
  - expat
  - cfitsio
  - yajl
  - yaml
  - libcurl
  - isa-l
  - gnuplot
  - less
  # For the Python package
  - python
  - numpy
  - pip
  - meson-python
