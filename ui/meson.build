ui_sources = files(
  'call.c',
  'call_parse.c',
  'complete.c',
  'frontend.c',
  'grid.c',
  'grid_render.c',
  'manual.c',
  'meter.c',
  'prose.c',
  'repl/history.c',
  'repl/repl.c',
  'script.c',
  'session.c',
  'settings.c',
  'shell/shell.c',
  'shell/terminal.c',
  'shell/viewer.c',
  'words.c',
)
ui_sources += custom_target(
  'lessons',
  input: files(
    'lessons/1-bias.txt',
    'lessons/2-orders.txt',
    'lessons/3-samples.txt',
    'lessons/4-correlations.txt',
    'lessons/5-limit.txt',
  ),
  output: 'lessons.c',
  command: [embed, 'lessons', '@OUTPUT@', '@INPUT@'],
)
ui_dependencies = [plots_dependency, dependency('readline', version: '>=7')]

subdir('commands')
subdir('tui')

ui = static_library('ui', ui_sources, dependencies: ui_dependencies)
ui_dependency = declare_dependency(link_with: ui, dependencies: ui_dependencies)
