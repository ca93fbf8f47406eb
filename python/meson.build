python = import('python').find_installation(required: get_option('python'))
if not python.found()
  subdir_done()
endif
python_headers = [
  python.dependency(required: get_option('python'), include_type: 'system'),
  dependency('pybind11', version: '>=2.10', required: get_option('python'), include_type: 'system'),
]
if not python_headers[0].found() or not python_headers[1].found()
  subdir_done()
endif

subdir('helicheck')

# The interpreter that the module is built for, with the module on its path.
launcher = configure_file(
  input: 'python.in',
  output: 'python',
  configuration: {'PYTHON': python.full_path()},
)

if not get_option('wheel') and get_option('b_sanitize') == 'none'
  test(
    'python',
    find_program(launcher),
    args: ['-B', '-m', 'unittest', 'discover', '-s', meson.project_source_root() / 'tests' / 'python', '-p', '*_test.py'],
    env: {'HELICHECK_PROGRAM': program.full_path()},
    depends: package + [program],
    timeout: 900,
  )
endif
