sources += files(
  'certify.cpp',
  'colour/colour_basis.cpp',
  'colour/colour_tensor.cpp',
  'kinematics/points.cpp',
  'kinematics/projection.cpp',
  'matrix_element.cpp',
  'tower.cpp',
)
