public_headers = include_directories('../include')

# The tests link this, since the shared library would bring a second copy of the core.
interface = static_library(
  'interface',
  'amplitudes.cpp',
  'boundary.cpp',
  'diagrams.cpp',
  'model.cpp',
  'process.cpp',
  include_directories: public_headers,
  dependencies: [core_dep, precompiled],
  override_options: cold_options,
)

if get_option('wheel')
  subdir_done()
endif

# Only the interface is exported, so that the rest is free to change.
library = shared_library(
  'helicheck',
  link_whole: interface,
  dependencies: core_dep,
  link_args: '-Wl,--version-script=' + meson.current_source_dir() / 'exports.map',
  link_depends: 'exports.map',
  soversion: 1,
  install: true,
)
install_headers('../include/helicheck/helicheck.h', subdir: 'helicheck')

helicheck_dep = declare_dependency(link_with: library, include_directories: public_headers)
meson.override_dependency('helicheck', helicheck_dep)

import('pkgconfig').generate(
  name: 'helicheck',
  description: 'Checks Feynman rules and tree amplitudes',
  libraries: ['-L${libdir}', '-lhelicheck'],
)
