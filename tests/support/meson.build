support_include = include_directories('.')
support_lib = static_library('test-support', 'allocations.c', 'exercise.c', 'files.c', 'shapes.c',
                             'squeeze.c', 'valued.c',
                             dependencies: hyperfast_internal_dep)
support_dep = declare_dependency(
  link_whole: support_lib, dependencies: hyperfast_internal_dep,
  include_directories: support_include,
  link_args: ['-Wl,--wrap=malloc,--wrap=calloc,--wrap=realloc,--wrap=free',
              '-Wl,--wrap=hf_spare,--wrap=open64'])
