project(
  'helicheck',
  'cpp',
  version: '0.1.0',
  license: 'GPL-3.0-or-later',
  meson_version: '>=1.0',
  default_options: [
    'cpp_std=c++20',
    'optimization=2',
    'debug=false',
    'warning_level=2',
  ],
)

cpp = meson.get_compiler('cpp')
# GCC 12 warns of overlapping copies inside std::string where there are none.
own_flags = cpp.get_supported_arguments('-Wno-restrict')
# In a merged unit GCC takes each source file for a header, and warns of its private types.
own_flags += cpp.get_supported_arguments('-Wno-subobject-linkage')
# Nothing reads errno or the floating-point flags, and keeping them would stop the vectoriser.
own_flags += ['-fno-math-errno', '-fno-trapping-math']
# The core is also linked into the shared library, which exports none of it.
own_flags += '-fno-semantic-interposition'
if cpp.get_id() == 'gcc'
  # GCC would spend a twentieth of its time collecting garbage while memory is plentiful.
  own_flags += '--param=ggc-min-heapsize=800000'
  # It is also slow to check format strings. Clang does that in CI.
  own_flags += '-DFMT_CONSTEVAL='
endif
add_project_arguments(own_flags, language: 'cpp')

mpi = dependency('ompi-c', required: get_option('mpi'), include_type: 'system')

ginac = dependency('ginac')
dependencies = [
  dependency('expat'),
  dependency('fmt'),
  ginac.partial_dependency(compile_args: true, includes: true),
  dependency('gmpxx'),
  dependency('libarchive'),
  dependency('mpfr'),
  dependency('nlohmann_json'),
  dependency('threads'),
  dependency('zlib'),
  cpp.find_library('flint-arb', has_headers: 'arb.h'),
  cpp.find_library('flint', has_headers: 'flint/fmpq_mpoly.h'),
  # Debian's qd.pc names a folder that does not exist.
  cpp.find_library('qd', has_headers: 'qd/dd_real.h'),
]

cpp.has_header('tao/pegtl.hpp', required: true)
if host_machine.cpu_family() == 'x86_64'
  cpp.has_header('xbyak/xbyak.h', required: true)
endif

configure_file(output: 'mpi_config.h', configuration: {'HELICHECK_MPI': mpi.found()})
configure_file(
  output: 'helicheck_config.h',
  configuration: {'HELICHECK_VERSION': '"@0@"'.format(meson.project_version())},
)

# A wheel puts what is in datadir right under the prefix of the Python environment.
share = get_option('wheel') ? get_option('datadir') / 'share' : get_option('datadir')
data_folder = share / 'helicheck'
install_subdir('reference_data', install_dir: data_folder)
install_subdir('docs', install_dir: share / 'doc' / 'helicheck')
install_data('README.md', install_dir: share / 'doc' / 'helicheck')

root = include_directories('.')
sources = []
subdir('base')
subdir('model')
subdir('symbolic')
subdir('numeric')
subdir('analysis')
subdir('checks')

# Most of the compiler's time goes into the standard containers, which every file instantiates, so
# many files are compiled as one unit. The options stand here because a subproject cannot set them
# as defaults.
fs = import('fs')
merged = get_option('merge_sources') ? 'unity=on' : 'unity=off'
own_options = ['cpp_std=c++20', merged, 'unity_size=200']
# These are units of their own. MPI and the prefix then rebuild little when they change, and the
# headers of Arb, Boost and GiNaC stay contained.
apart = [
  'base/ball',
  'base/parallel',
  'checks/reference/bundled',
  'numeric/blocks',
  'numeric/integration/adaptive',
  'numeric/lanes',
  'numeric/tape',
  'symbolic/ginac',
  'symbolic/lagrangian',
]

# Only the units that do the arithmetic gain from -O2. The light ones spend their time in libraries
# and in small containers, and the cold ones only call the others.
optimised = get_option('optimization') in ['2', '3']
lowered = {'1': '0'}.get(get_option('optimization'), get_option('optimization'))
light_options = own_options + ['optimization=' + (optimised ? '1' : lowered)]
cold_options = own_options + ['optimization=' + (optimised ? 'g' : lowered)]
options_of = {
  'analysis': cold_options,
  'checks': cold_options,
  'checks/reference/bundled': cold_options,
  'model': light_options,
  'numeric/blocks': cold_options,
  'symbolic/ginac': cold_options,
  'symbolic/lagrangian': cold_options,
}

# Meson would precompile a header anew for each unit, so it is done here, once. Where the flags of a
# unit do not fit it, GCC reads the plain header; with -Dwerror=true, as in CI, the build fails.
precompiled = declare_dependency()
if cpp.get_id() == 'gcc' and optimised
  flags = ['-std=c++20', '-O2', '-fPIC', '-pthread', '-D_FILE_OFFSET_BITS=64', '-I' + meson.current_source_dir()]
  precompiled = declare_dependency(
    sources: custom_target(
      input: fs.copyfile('packaging/precompiled.h'),
      output: 'precompiled.h.gch',
      depfile: 'precompiled.d',
      command: [cpp.cmd_array(), flags, own_flags, '-MD', '-MF', '@DEPFILE@', '-x', 'c++-header', '@INPUT@', '-o', '@OUTPUT@'],
    ),
    compile_args: [
      '-fPIC',
      get_option('werror') ? '-Winvalid-pch' : '-Wno-invalid-pch',
      '-include',
      meson.current_build_dir() / 'precompiled.h',
    ],
  )
endif

# Tracing comparisons for the fuzzers slows every test, so it is kept to the units of the readers.
# Elsewhere the fuzzers still see which branches they reach.
readers = ['base', 'model', 'symbolic/lagrangian']
traced = get_option('fuzz') ? ['-fsanitize=fuzzer-no-link'] : []
counted = get_option('fuzz') ? ['-fsanitize-coverage=inline-8bit-counters,pc-table'] : []

units = {}
foreach source : sources
  folder = fs.parent(source)
  unit = folder in apart or get_option('small_units') ? folder : folder.split('/')[0]
  units += {unit: units.get(unit, []) + [source]}
endforeach
parts = []
deriving_parts = []
foreach unit, unit_sources : units
  parts += static_library(
    unit.underscorify(),
    unit_sources,
    include_directories: root,
    cpp_args: unit in readers or get_option('small_units') ? traced : counted,
    dependencies: dependencies + (unit == 'base/parallel' ? mpi : precompiled),
    override_options: options_of.get(unit, own_options),
  )
  if unit.split('/')[0] in ['base', 'model'] or unit == 'symbolic/lagrangian'
    deriving_parts += parts[-1]
  endif
endforeach

# The rules of the built-in models are derived now, so that no command has to wait for them.
deriver = executable(
  'derive_built_in',
  'packaging/derive_built_in.cpp',
  include_directories: root,
  link_with: deriving_parts,
  dependencies: dependencies + [ginac, precompiled],
  override_options: cold_options,
)
parts += static_library(
  'built_in_rules',
  custom_target(output: 'built_in_rules.cpp', command: deriver, capture: true),
  include_directories: root,
  override_options: ['cpp_std=c++20', 'optimization=0'],
)
core_without_ginac = declare_dependency(link_with: parts, include_directories: root, dependencies: dependencies)
core_dep = declare_dependency(dependencies: [core_without_ginac, ginac])

subdir('api')
subdir('src')
if not meson.is_subproject()
  subdir('python')
endif
if not meson.is_subproject() and not get_option('wheel')
  subdir('bench')
  subdir('tests')
endif
