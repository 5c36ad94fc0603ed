codec_public = include_directories('include')
codec_private = include_directories('.')

# Each stage adds its files to codec_sources and its libraries to codec_deps.
codec_sources = []
codec_kernels = []
codec_deps = [threads_dep, math_dep, dependency('libxxhash')]
foreach stage : ['common', 'coder', 'source', 'format', 'model', 'graph', 'query', 'import',
                 'export', 'embed', 'generate', 'encode', 'update', 'compare']
  subdir(stage)
  if stage == 'query'
    reading_sources = codec_sources # all that opening and querying a file needs
  endif
endforeach

codec_static = static_library('hyperfast-internal', codec_sources, dependencies: codec_deps,
                              include_directories: [codec_public, codec_private],
                              gnu_symbol_visibility: 'hidden', pic: true, link_whole: codec_kernels,
                              c_args: '-fno-semantic-interposition')

# Programs link the archive, so that each holds only the stages it calls and runs from anywhere.
hyperfast_dep = declare_dependency(link_with: codec_static, include_directories: codec_public,
                                   dependencies: codec_deps)
hyperfast_internal_dep = declare_dependency(dependencies: hyperfast_dep,
                                            include_directories: codec_private)
meson.override_dependency('hyperfast', hyperfast_dep)
if library_only
  subdir_done()
endif

codec_shared = shared_library('hyperfast', link_whole: codec_static, dependencies: codec_deps,
                              version: meson.project_version(), install: true)
install_subdir('include', install_dir: get_option('includedir'), strip_directory: true)
# No static library is installed, so users need none of the codec's own dependencies.
pkgconfig.generate(name: 'hyperfast', libraries: ['-L${libdir}', '-lhyperfast'],
                   description: 'Compressed graphs that answer queries in place')

subdir('cli')
subdir('tool')
