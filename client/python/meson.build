# pip names its own interpreter. The tests use the system's, which has their packages.
python_target = import('python').find_installation(wheel ? [] : '/usr/bin/python3',
                                                   required: wheel)
python_dep = (python_target.found() ? python_target.dependency(required: wheel)
                                    : dependency('', required: false))
if not python_dep.found()
  subdir_done()
endif

core_sources = files('core/arguments.c', 'core/build.c', 'core/call.c', 'core/compress.c',
                     'core/describe.c', 'core/handle.c', 'core/ids.c', 'core/lists.c',
                     'core/module.c', 'core/rankings.c', 'core/traversals.c', 'core/values.c')
subdir('hyperfast')
