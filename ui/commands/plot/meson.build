ui_sources += files(
  'plot.c',
  'plot_methods.c',
  'plot_sample.c',
  'plot_star.c',
)
