unit_tests = [
  'archive',
  'base',
  'write',
]

foreach name : unit_tests
  test(
    name,
    executable('test_' + name, 'test_@0@.c'.format(name), dependencies: [library_dependency, cmocka]),
    timeout: 600,
  )
endforeach
