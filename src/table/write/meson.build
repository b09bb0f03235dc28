library_sources += files('csv.c', 'ecsv.c', 'fits.c', 'table_writer.c', 'votable.c')
