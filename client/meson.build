# Of the codec it takes only the writing of files, and exports nothing.
client_deps = [dependency('libcurl', version: '>= 7.84'), dependency('jansson'),
               dependency('libxxhash'), proto_dep, hyperfast_internal_dep]
client_public = include_directories('include')
client_static = static_library(
  'hyperfast-client-internal',
  files('lib/client.c', 'lib/error.c', 'lib/graphs.c', 'lib/http.c', 'lib/lists.c', 'lib/pages.c',
        'lib/pull.c', 'lib/rankings.c', 'lib/reply.c', 'lib/retry.c', 'lib/snapshots.c',
        'lib/traversals.c', 'lib/values.c'),
  dependencies: client_deps, include_directories: client_public, gnu_symbol_visibility: 'hidden',
  pic: true)
client_shared = shared_library('hyperfast-client', link_whole: client_static,
                               dependencies: client_deps, version: meson.project_version(),
                               link_args: '-Wl,--exclude-libs,libhyperfast-internal.a',
                               install: true)
install_headers('include/hyperfast-client.h')
# Named, and not given as a target, so that users need none of its dependencies' headers.
pkgconfig.generate(name: 'hyperfast-client', description: 'The client of hyperfastd',
                   libraries: ['-L${libdir}', '-lhyperfast-client'])

# Programs link the archive, so that they run from anywhere.
hyperfast_client_dep = declare_dependency(link_with: client_static,
                                          include_directories: client_public)

hyperfastctl_exe = executable(
  'hyperfastctl',
  files('ctl/arguments.c', 'ctl/graphs.c', 'ctl/lists.c', 'ctl/main.c', 'ctl/print.c',
        'ctl/rankings.c', 'ctl/snapshots.c', 'ctl/traversals.c', 'ctl/values.c'),
  dependencies: [hyperfast_client_dep, cli_dep], install: true)
install_man('hyperfastctl.1')
