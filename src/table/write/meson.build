library_sources += files('csv.c', 'ecsv.c', 'fits.c', 'table_writer.c', 'votable.c')
library_dependencies += dependency('cfitsio') # the tests read the files back with it
