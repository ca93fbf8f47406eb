project('compare', 'cpp', default_options: ['cpp_std=c++17'])

# From helicheck.pc if it is installed, else from a checkout in subprojects/helicheck.
helicheck = dependency('helicheck', allow_fallback: true)

test('compare', executable('compare', 'compare.cpp', dependencies: helicheck))
