ui_sources += files(
  'help.c',
  'session_commands.c',
  'tui.c',
)
