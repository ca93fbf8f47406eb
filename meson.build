project(
  'helicheck',
  'cpp',
  version: '0.1.0',
  license: 'GPL-3.0-or-later',
  meson_version: '>=1.0',
  default_options: ['cpp_std=c++20', 'optimization=2', 'debug=false', 'warning_level=2'],
)

cpp = meson.get_compiler('cpp')
# Standalone mode keeps the rest of Boost out, which halves the time to read Boost.Multiprecision.
add_project_arguments('-DBOOST_MP_STANDALONE', language: 'cpp')
# GCC 12 warns of overlapping copies inside std::string where there are none.
add_project_arguments(cpp.get_supported_arguments('-Wno-restrict'), language: 'cpp')

dependencies = [
  dependency('fmt'),
  dependency('ginac'),
  dependency('gmpxx'),
  dependency('libarchive'),
  dependency('mpfr'),
  dependency('nlohmann_json'),
  dependency('threads'),
  dependency('zlib'),
  cpp.find_library('flint', has_headers: 'flint/fmpq_mpoly.h'),
  # Debian's qd.pc names a folder that does not exist.
  cpp.find_library('qd', has_headers: 'qd/dd_real.h'),
]

configure_file(
  output: 'helicheck_config.h',
  configuration: {'HELICHECK_VERSION': '"@0@"'.format(meson.project_version())},
)

data_folder = get_option('datadir') / 'helicheck'
install_subdir('reference_data', install_dir: data_folder)

root = include_directories('.')
sources = []
subdir('model')
subdir('symbolic')
subdir('numeric')
subdir('checks')

core = static_library('helicheck_core', sources, include_directories: root, dependencies: dependencies)
core_dep = declare_dependency(link_with: core, include_directories: root, dependencies: dependencies)

subdir('src')
subdir('bench')
if get_option('tests')
  subdir('tests')
endif
