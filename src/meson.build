program_sources = files(
  'command.cpp',
  'commands/diff.cpp',
  'commands/export.cpp',
  'commands/eval.cpp',
  'commands/derive.cpp',
  'commands/model.cpp',
  'commands/rules.cpp',
  'main.cpp',
  'output/json.cpp',
  'output/progress.cpp',
  'output/table.cpp',
  'sample.cpp',
)

program = executable(
  'helicheck',
  program_sources,
  dependencies: [core_dep, dependency('CLI11')],
  install: true,
)
