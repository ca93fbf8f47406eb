sources += files(
  'explicit_rule.cpp',
  'model_loader.cpp',
  'precision/accuracy.cpp',
  'precision/causes.cpp',
  'precision/constant_ratio.cpp',
  'precision/limit.cpp',
  'precision/limit_momenta.cpp',
  'precision/measurement.cpp',
  'precision/survey.cpp',
  'routes.cpp',
  'scan.cpp',
  'widths.cpp',
)
