sources += files(
  'certify.cpp',
  'error.cpp',
  'json_document.cpp',
  'multiprecision.cpp',
  'parallel/cluster.cpp',
  'parallel/workers.cpp',
  'rational.cpp',
  'text.cpp',
  'text_file.cpp',
)
