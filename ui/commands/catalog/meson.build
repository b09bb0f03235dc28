ui_sources += files(
  'catalog.c',
  'catalog_folder.c',
  'catalog_order.c',
)
