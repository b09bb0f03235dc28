ui_sources += files(
  'grid.c',
  'grid_render.c',
  'meter.c',
  'prose.c',
)
