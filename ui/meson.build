ui_sources = []
ui_dependencies = [plots_dependency, dependency('readline', version: '>=7')]

subdir('output')
subdir('session')
subdir('help')
subdir('commands')
subdir('lessons')
subdir('shell')
subdir('repl')
subdir('tui')

ui = static_library('ui', ui_sources, dependencies: ui_dependencies)
ui_dependency = declare_dependency(link_with: ui, dependencies: ui_dependencies)
