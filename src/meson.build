program_sources = files(
  'command.cpp',
  'commands/check.cpp',
  'commands/derive.cpp',
  'commands/diagrams.cpp',
  'commands/diff.cpp',
  'commands/eval.cpp',
  'commands/export.cpp',
  'commands/model.cpp',
  'commands/precision.cpp',
  'commands/rules.cpp',
  'commands/width.cpp',
  'commands/xsec.cpp',
  'eval/report.cpp',
  'main.cpp',
  'manual.cpp',
  'output/amplitude_table.cpp',
  'output/axis.cpp',
  'output/check_page.cpp',
  'output/check_report.cpp',
  'output/file.cpp',
  'output/json.cpp',
  'output/plot.cpp',
  'output/progress.cpp',
  'output/table.cpp',
  'partial_width.cpp',
  'precision/digits.cpp',
  'precision/limit_report.cpp',
  'precision/points_report.cpp',
  'process_notes.cpp',
  'sample.cpp',
  'subprocess_loop.cpp',
  'xsec/figure.cpp',
  'xsec/tables.cpp',
)

# Loading GiNaC and CLN would take a tenth of a short command, so the program has them built in.
static_ginac = [
  cpp.find_library('ginac', static: true, required: false),
  cpp.find_library('cln', static: true, required: false),
]
# The leak checker knows CLN's one leak by the name of its shared library.
built_in = static_ginac[0].found() and static_ginac[1].found() and get_option('b_sanitize') == 'none'
program_ginac = built_in ? static_ginac : ginac

program = executable(
  'helicheck',
  program_sources,
  dependencies: [core_without_ginac, program_ginac, precompiled, dependency('CLI11')],
  override_options: cold_options + (get_option('small_units') ? ['unity_size=10'] : []),
  install: true,
)

if not meson.is_cross_build() and not get_option('wheel')
  datadir = get_option('datadir')
  foreach made : [
    ['helicheck.1', '--man-page', get_option('mandir') / 'man1'],
    ['helicheck.bash', '--bash-completion', datadir / 'bash-completion' / 'completions'],
  ]
    custom_target(output: made[0], command: [program, made[1]], capture: true, install: true, install_dir: made[2])
  endforeach
endif
