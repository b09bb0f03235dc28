ui_sources += files(
  'plot.c',
  'plot_kinds.c',
)
