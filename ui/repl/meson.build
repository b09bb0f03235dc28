ui_sources += files(
  'history.c',
  'repl.c',
)
