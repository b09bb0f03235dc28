ui_sources += files(
  'commands.c',
  'describe.c',
  'recipe.c',
)

subdir('archive')
subdir('browse')
subdir('catalog')
subdir('compare')
subdir('plot')
subdir('samples')
subdir('session')
subdir('stars')
subdir('dynamics')
