public_headers = include_directories('../include')

# Only the interface is exported, so that the rest is free to change.
library = shared_library(
  'helicheck',
  'helicheck.cpp',
  include_directories: public_headers,
  dependencies: core_dep,
  link_args: '-Wl,--version-script=' + meson.current_source_dir() / 'exports.map',
  link_depends: 'exports.map',
  override_options: own_options,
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
