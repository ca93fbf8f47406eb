mutation = executable(
  'mutation',
  'mutation.cpp',
  dependencies: [core_dep, dependency('CLI11')],
  build_by_default: false,
)
