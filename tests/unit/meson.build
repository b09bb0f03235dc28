# Every test_*.c here is a program. After adding one, run `meson setup --reconfigure`.
unit_tests = run_command('sh', '-c', 'cd "$0" && ls test_*.c', meson.current_source_dir(), check: true)

foreach file : unit_tests.stdout().split()
  name = file.split('.')[0]
  program = executable(name, file, link_with: public_library, dependencies: [ui_dependency, cmocka])
  test(name, program, timeout: 600)
endforeach
