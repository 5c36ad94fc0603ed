hyperfast_exe = executable(
  'hyperfast',
  'file_options.c', 'main.c', 'names.c', 'paths.c', 'question.c', 'report.c', 'sizes.c',
  'workspace.c',
  'bench.c', 'compress.c', 'convert.c', 'decompress.c', 'diff.c', 'info.c', 'update.c',
  'verify.c',
  'common.c', 'degrees.c', 'path.c', 'query.c', 'related.c', 'top.c',
  'compare.c', 'embed.c', 'generate.c',
  dependencies: [hyperfast_dep, cli_dep], install: true)
install_man('hyperfast.1')
