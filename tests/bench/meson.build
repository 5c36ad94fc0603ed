# A benchmark is compiled for the machine at hand. These copies have the project's warnings and
# sanitizers, and show the linters how the files are built.
bench = meson.project_source_root() / 'bench'
bvgraph_exe = executable('bvgraph', bench / 'timers' / 'bvgraph.c', bench / 'timers' / 'timer.c')
executable('names', bench / 'names.c', include_directories: codec_public,
           dependencies: dependency('dl'))
executable('values', bench / 'values.c', dependencies: hyperfast_dep)

foreach name : ['prepare', 'bvgraph', 'reports']
  test('bench-' + name, python, args: files(name + '_test.py'),
       depends: [hyperfast_exe, bvgraph_exe], env: test_env, timeout: 600,
       suite: name == 'reports' ? ['bench', 'unsanitized'] : 'bench')
endforeach
