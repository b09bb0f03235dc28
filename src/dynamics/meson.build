library_sources += files('potential.c')
