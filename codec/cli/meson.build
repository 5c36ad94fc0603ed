# Linked into the three programs, and into neither library.
cli_static = static_library('hyperfast-cli', 'guess.c', 'help.c', 'options.c', 'table.c', 'words.c',
                            build_by_default: false)
cli_dep = declare_dependency(link_with: cli_static, include_directories: codec_private)
