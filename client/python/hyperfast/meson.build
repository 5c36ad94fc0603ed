# With both this folder's parent and its twin in the build folder on PYTHONPATH, the package runs
# without being installed.
python_core = python_target.extension_module(
  '_core', core_sources, dependencies: [hyperfast_dep, python_dep.as_system()],
  gnu_symbol_visibility: 'hidden', link_args: '-Wl,--exclude-libs,ALL',
  install: wheel, subdir: 'hyperfast')

if wheel
  python_target.install_sources(
    '__init__.py', '_arguments.py', '_cells.py', '_compress.py', '_core.pyi', '_export.py',
    '_file.py', '_graph.py', '_results.py', '_tables.py', '_values.py', 'py.typed',
    pure: false, subdir: 'hyperfast')
endif
