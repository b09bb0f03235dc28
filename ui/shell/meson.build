ui_sources += files(
  'shell.c',
  'terminal.c',
  'viewer.c',
)
