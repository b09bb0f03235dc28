library_sources += files(
  'closed_form.c',
  'deviation.c',
  'factor.c',
  'kernel/kernel.c',
  'kernel/plain.c',
  'kernel/reshape.c',
  'kernel/vector.c',
  'mapped.c',
  'method.c',
  'method_names.c',
  'moments.c',
  'monte_carlo.c',
  'state.c',
  'sums.c',
  'unscented.c',
)

# A star's numbers are all finite. Told so, a compiler drops every product with a derivative that
# is zero, which makes these methods several times faster.
library_parts += static_library(
  'taylor',
  files('linear.c', 'second_order.c'),
  c_args: ['-ffinite-math-only', '-fno-signed-zeros'],
  include_directories: library_include,
)

# One copy of the inner loops for each instruction set; kernel.c picks among them at run time.
# At -O3, gcc would pull apart the steps that lanes.c puts into one loop.
instruction_sets = {'baseline': []}
if host_machine.cpu_family() == 'x86_64'
  instruction_sets += {
    'avx2': ['-mavx2', '-mfma'],
    'avx512': ['-mavx512f', '-mavx512dq', '-mfma'],
  }
endif
foreach name, flags : instruction_sets
  library_parts += static_library(
    'lanes_' + name,
    'kernel/lanes.c',
    c_args: flags + ['-DLANE_CODE=lanes_' + name, '-ffp-contract=fast'],
    override_options: ['optimization=2'],
    include_directories: library_include,
  )
endforeach
