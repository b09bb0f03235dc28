# tests/fuzz/run sets up the build that these need.
foreach name : ['commands', 'sources', 'values']
  executable(
    'fuzz_' + name,
    'fuzz_@0@.c'.format(name),
    dependencies: ui_dependency,
    link_args: '-fsanitize=fuzzer',
  )
endforeach
