library_sources += files(
  'listing.c',
)
