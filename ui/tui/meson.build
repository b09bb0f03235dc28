# Each folder uses only those listed before it.
ui_sources += files(
  'terminal/pager.c',
  'terminal/paint.c',
  'terminal/plot.c',
  'terminal/screen.c',
  'terminal/scroll.c',

  'work/gather.c',
  'work/journal.c',
  'work/pool.c',
  'work/snapshot.c',

  'services/menu.c',
  'services/prompt.c',
  'services/services.c',
  'services/setting_strip.c',

  'views/compare.c',
  'views/compare_table.c',
  'views/samples.c',
  'views/scene.c',
  'views/scene_tables.c',
  'views/source_list.c',
  'views/sources.c',
  'views/star.c',
  'views/text.c',
  'views/timing.c',

  'chrome.c',
  'keys.c',
  'outcomes.c',
  'saving.c',
  'tui.c',
)

# Curses' macros would claim words such as box and move.
ui_dependencies += declare_dependency(
  dependencies: dependency('ncursesw', version: '>=6'),
  compile_args: '-DNCURSES_NOMACROS',
)
