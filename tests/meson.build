configure_file(
  output: 'test_config.h',
  configuration: {'HELICHECK_SOURCE_DIR': '"@0@"'.format(meson.project_source_root())},
)

test_sources = files(
  'analysis/double_evaluator_test.cpp',
  'analysis/helicity_amplitudes_test.cpp',
  'analysis/polarised_decay_test.cpp',
  'analysis/precision_test.cpp',
  'analysis/selection_test.cpp',
  'analysis/widths_test.cpp',
  'checks/harness_test.cpp',
  'checks/missing_diagrams_test.cpp',
  'checks/public_traits_test.cpp',
  'checks/slips_test.cpp',
  'checks/verdict_test.cpp',
  'lagrangian/commands_test.cpp',
  'lagrangian/laws_test.cpp',
  'lagrangian/notation_test.cpp',
  'lagrangian/theories.cpp',
  'model/events_test.cpp',
  'model/exact_values_test.cpp',
  'model/formula_test.cpp',
  'model/momenta_test.cpp',
  'model/process_language_test.cpp',
  'model/process_test.cpp',
  'model/streams_test.cpp',
  'numeric/beams_test.cpp',
  'numeric/colour_test.cpp',
  'numeric/currents_kinds_test.cpp',
  'numeric/currents_test.cpp',
  'numeric/digits_test.cpp',
  'numeric/integration_test.cpp',
  'numeric/mp_test.cpp',
  'numeric/poles_test.cpp',
  'numeric/proved_digits_test.cpp',
  'numeric/size_estimate_test.cpp',
  'numeric/tape_test.cpp',
  'paper/amplitude_test.cpp',
  'paper/block_checks_test.cpp',
  'paper/explicit_rule_test.cpp',
  'program/diagrams_test.cpp',
  'program/host_test.cpp',
  'program/layout_test.cpp',
  'program/library_test.cpp',
  'program/manual_test.cpp',
  'released/released_test.cpp',
  'support/physics.cpp',
  'support/program.cpp',
  'symbolic/against_test.cpp',
  'symbolic/algebra_test.cpp',
  'symbolic/commands_test.cpp',
  'symbolic/formula_test.cpp',
  'symbolic/formula_values.cpp',
  'symbolic/generated_code_test.cpp',
  'symbolic/ginac_test.cpp',
  'symbolic/polynomial_test.cpp',
  'symbolic/random_formulas_test.cpp',
  'symbolic/small_models.cpp',
  'symbolic/subexpressions_test.cpp',
  'symbolic/traces_kinds_test.cpp',
  'symbolic/traces_test.cpp',
  'ufo/archive_test.cpp',
  'ufo/card_test.cpp',
  'ufo/export_diff_test.cpp',
  'ufo/gauge_test.cpp',
  'ufo/kinds_test.cpp',
  'ufo/model_check_test.cpp',
  'ufo/models.cpp',
  'ufo/python_formula_test.cpp',
  'ufo/python_statements_test.cpp',
  'ufo/reader_test.cpp',
  'ufo/round_trip_test.cpp',
  'ufo/spectrum_card_test.cpp',
  'ufo/theories.cpp',
  'ufo/width_scheme_test.cpp',
)

# On its own, since doctest's implementation must be the first thing to include its header.
doctest_main = static_library(
  'doctest_main',
  'support/main.cpp',
  override_options: 'optimization=0',
  build_by_default: false,
)

# The tests only call the library, so optimising them would cost more time than it saves.
unit_tests = executable(
  'helicheck_tests',
  test_sources,
  include_directories: public_headers,
  link_with: [doctest_main, interface],
  dependencies: core_dep,
  override_options: own_options + ['optimization=0', 'unity_size=24'],
  build_by_default: false,
)

suites = []
foreach source : test_sources
  suite = import('fs').name(import('fs').parent(source))
  if suite != 'support' and suite not in suites
    suites += suite
    test(suite, unit_tests, args: '--source-file=*tests/@0@/*'.format(suite), depends: program, timeout: 900)
  endif
endforeach

if get_option('fuzz')
  executable(
    'fuzz_parsers',
    'fuzz/fuzz_parsers.cpp',
    dependencies: core_dep,
    cpp_args: traced,
    link_args: '-fsanitize=fuzzer',
  )
endif
