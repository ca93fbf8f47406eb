sources += files(
  'compare.cpp',
  'explicit_rule.cpp',
  'model_loader.cpp',
)
