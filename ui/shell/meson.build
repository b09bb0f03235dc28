ui_sources += files(
  'child.c',
  'paging.c',
  'inline_image.c',
  'shell.c',
  'terminal.c',
  'viewer.c',
)
