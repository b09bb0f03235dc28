ui_sources += files(
  'call.c',
  'call_parse.c',
  'command.c',
  'flag_key.c',
  'frontend.c',
  'run.c',
  'script.c',
  'session.c',
  'settings.c',
  'table_file.c',
  'words.c',
)
