library_sources += files(
  'column_meaning.c',
  'listing.c',
)
