plot_scripts = custom_target(
  'plot_scripts',
  input: files(
    'accuracy.gp',
    'convergence.gp',
    'corner.gp',
    'density.gp',
    'galaxy.gp',
    'hr.gp',
    'panels.gp',
    'style.gp',
    'timing.gp',
  ),
  output: 'plot_scripts.c',
  command: [embed, 'plot_scripts', '@OUTPUT@', '@INPUT@'],
)

plots = static_library(
  'plots',
  plot_scripts,
  'axis.c',
  'corner_figure.c',
  'density_figures.c',
  'deviation_figures.c',
  'figure.c',
  'gnuplot.c',
  'render.c',
  'timing_figure.c',
  include_directories: project_include,
  dependencies: library_dependency,
)
plots_dependency = declare_dependency(
  link_with: plots,
  include_directories: project_include,
  dependencies: library_dependency,
)
