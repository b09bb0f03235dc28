library_sources += files(
  'csv.c',
  'ecsv.c',
  'fits.c',
  'format.c',
  'printed.c',
  'spool.c',
  'table_writer.c',
  'votable.c',
)
