mutation = executable(
  'mutation',
  'mutation.cpp',
  dependencies: [core_dep, precompiled, dependency('CLI11')],
  override_options: cold_options,
  build_by_default: false,
)

digits_sweep = executable(
  'digits_sweep',
  'digits_sweep.cpp',
  dependencies: [core_dep, precompiled, dependency('CLI11')],
  override_options: cold_options,
  build_by_default: false,
)
executable('tape_size', 'tape_size.cpp', dependencies: core_dep, build_by_default: false)
executable('many_gluons', 'many_gluons.cpp', dependencies: core_dep, build_by_default: false)
