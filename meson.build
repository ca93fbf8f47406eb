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
# Standalone mode keeps the rest of Boost out, which halves the time to read Boost.Multiprecision.
own_flags = ['-DBOOST_MP_STANDALONE']
# GCC 12 warns of overlapping copies inside std::string where there are none.
own_flags += cpp.get_supported_arguments('-Wno-restrict')
# In a merged unit GCC takes each source file for a header, and warns of its private types.
own_flags += cpp.get_supported_arguments('-Wno-subobject-linkage')
# Nothing reads errno or the floating-point flags, and keeping them would stop the vectoriser.
own_flags += ['-fno-math-errno', '-fno-trapping-math']
# The core is also linked into the shared library, which exports none of it.
own_flags += '-fno-semantic-interposition'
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

# Most of the compiler's time goes into templates that every file uses, so many files are compiled
# as one unit. Only the folders that do the arithmetic gain from -O2; the others only call them.
# The options stand here because a subproject cannot set them as defaults.
fs = import('fs')
merged = get_option('merge_sources') ? 'unity=on' : 'unity=off'
own_options = ['cpp_std=c++20', merged, 'unity_size=200']
lighter = {'3': '1', '2': '1', '1': '0'}.get(get_option('optimization'), get_option('optimization'))
light_options = own_options + ['optimization=' + lighter]
# These are units of their own. MPI and the prefix then rebuild little when they change, GiNaC's
# macros stay contained, and Boost.Math cannot follow the standalone Boost.Multiprecision.
apart = [
  'base/ball',
  'base/parallel',
  'checks/reference/bundled',
  'numeric/blocks',
  'numeric/integration/adaptive',
  'numeric/tape',
  'symbolic/ginac',
  'symbolic/lagrangian',
]
light = ['model', 'analysis', 'checks', 'numeric/blocks', 'symbolic/ginac', 'symbolic/lagrangian']

# Meson would precompile a header anew for each unit, so it is done here, once. Where a user's
# flags do not fit it, GCC reads the plain header.
precompiled = declare_dependency()
if cpp.get_id() == 'gcc' and get_option('optimization') in ['2', '3']
  header = fs.copyfile('packaging/precompiled.h')
  flags = ['-std=c++20', '-O2', '-fPIC', '-pthread', '-D_FILE_OFFSET_BITS=64']
  precompiled = declare_dependency(
    sources: custom_target(
      input: header,
      output: 'precompiled.h.gch',
      depfile: 'precompiled.d',
      command: [cpp.cmd_array(), flags, own_flags, '-MD', '-MF', '@DEPFILE@', '-x', 'c++-header', '@INPUT@', '-o', '@OUTPUT@'],
    ),
    compile_args: ['-fPIC', '-Wno-invalid-pch', '-include', meson.current_build_dir() / 'precompiled.h'],
  )
endif

units = {}
foreach source : sources
  folder = fs.parent(source)
  unit = folder in apart or get_option('small_units') ? folder : folder.split('/')[0]
  units += {unit: units.get(unit, []) + [source]}
endforeach
extra_dependencies = {'base/parallel': [mpi], 'numeric/integration/adaptive': []}
parts = []
deriving_parts = []
foreach unit, unit_sources : units
  parts += static_library(
    unit.underscorify(),
    unit_sources,
    include_directories: root,
    dependencies: dependencies + extra_dependencies.get(unit, [precompiled]),
    override_options: unit in light ? light_options : own_options,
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
  dependencies: dependencies + ginac,
  override_options: ['cpp_std=c++20', 'optimization=0'],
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
