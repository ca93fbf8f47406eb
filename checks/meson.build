sources += files(
  'compare.cpp',
  'model_loader.cpp',
)
