ui_sources += files(
  'assumptions.c',
  'derive.c',
  'derived_page.c',
  'estimate_table.c',
  'explain.c',
  'explanation.c',
  'propagate.c',
  'show.c',
  'show_tables.c',
)
