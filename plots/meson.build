plot_scripts = custom_target(
  'plot_scripts',
  input: files('style.gp'),
  output: 'plot_scripts.c',
  command: [embed, 'plot_scripts', '@OUTPUT@', '@INPUT@'],
)

plots = static_library(
  'plots',
  plot_scripts,
  'canvas.c',
  'figure.c',
  'gnuplot.c',
  'kinds/accuracy.c',
  'kinds/convergence.c',
  'kinds/corner.c',
  'kinds/coverage.c',
  'kinds/distance.c',
  'kinds/maps.c',
  'kinds/orbit.c',
  'kinds/parts.c',
  'kinds/timing.c',
  'kinds/tradeoff.c',
  'label.c',
  'page.c',
  'pen.c',
  'raster.c',
  'render.c',
  'script.c',
  'ticks.c',
  include_directories: project_include,
  dependencies: library_dependency,
)
plots_dependency = declare_dependency(
  link_with: plots,
  include_directories: project_include,
  dependencies: library_dependency,
)
