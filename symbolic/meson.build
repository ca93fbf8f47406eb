sources += files(
  'differentiate.cpp',
  'feynman_rules.cpp',
  'fields.cpp',
  'ginac_bridge.cpp',
  'lagrangian.cpp',
)
