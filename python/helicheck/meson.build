package_files = files(
  '__init__.py',
  '_core.pyi',
  '_diagrams.py',
  '_display.py',
  '_errors.py',
  '_interrupts.py',
  '_model.py',
  '_process.py',
  '_reports.py',
  '_results.py',
  'py.typed',
)
python.install_sources(package_files, subdir: 'helicheck', pure: false)

# It holds its own copy of the core, so that it needs no library of ours beside it.
package = [
  python.extension_module(
    '_core',
    '../binding.cpp',
    include_directories: public_headers,
    link_with: interface,
    link_args: '-Wl,--exclude-libs,ALL',
    dependencies: [core_dep, python_headers],
    override_options: ['cpp_std=c++20', 'optimization=0'],
    subdir: 'helicheck',
    install: true,
  ),
]
foreach file : package_files
  package += fs.copyfile(file)
endforeach
alias_target('python_module', package)
