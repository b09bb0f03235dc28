unit_tests = [
  'archive',
  'base',
  'read_columns',
  'read_structured',
  'read_text',
  'read_values',
  'write',
]

foreach name : unit_tests
  test(
    name,
    executable('test_' + name, 'test_@0@.c'.format(name), dependencies: [library_dependency, cmocka]),
    timeout: 600,
  )
endforeach
