unit_tests = [
  'archive',
  'base',
  'command_line',
  'contours',
  'kernel',
  'methods',
  'read_columns',
  'read_structured',
  'read_text',
  'read_values',
  'write',
]

foreach name : unit_tests
  test(
    name,
    executable('test_' + name, 'test_@0@.c'.format(name), dependencies: [ui_dependency, cmocka]),
    timeout: 600,
  )
endforeach
