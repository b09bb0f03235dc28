library_sources += files('epoch.c', 'orbit.c', 'plain.c', 'potential.c', 'vector/pull_table.c')

# One copy of the vector integrator for each instruction set; orbit.c picks the kernel's.
foreach name, flags : instruction_sets
  library_parts += static_library(
    'orbits_' + name,
    files('vector/double_extents.c', 'vector/encounters.c', 'vector/float_extents.c'),
    c_args: flags + ['-DINSTRUCTION_SET=' + name, '-ffp-contract=fast'],
    override_options: ['optimization=2'],
    include_directories: library_include,
  )
endforeach
