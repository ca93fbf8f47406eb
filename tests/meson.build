configure_file(
  output: 'test_config.h',
  configuration: {'HELICHECK_SOURCE_DIR': '"@0@"'.format(meson.project_source_root())},
)

test_sources = files(
  'blocks/amplitude_test.cpp',
  'blocks/block_checks_test.cpp',
  'blocks/explicit_rule_test.cpp',
  'model/formula_test.cpp',
  'support/main.cpp',
  'support/program.cpp',
  'ufo/card_test.cpp',
  'ufo/export_diff_test.cpp',
  'ufo/model_check_test.cpp',
  'ufo/models.cpp',
  'ufo/reader_test.cpp',
  'symbolic/algebra_test.cpp',
  'symbolic/commands_test.cpp',
  'symbolic/formula_test.cpp',
  'symbolic/traces_test.cpp',
)

# The tests only call the library, so optimising them would cost more time than it saves.
unit_tests = executable(
  'helicheck_tests',
  test_sources,
  dependencies: core_dep,
  override_options: ['optimization=0'],
  build_by_default: false,
)
