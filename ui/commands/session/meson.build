ui_sources += files(
  'help.c',
  'prompt_commands.c',
  'session_commands.c',
  'tui.c',
)
