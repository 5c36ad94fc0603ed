hyperfast_exe = executable(
  'hyperfast',
  'layout.c', 'main.c', 'options.c', 'paths.c', 'report.c', 'sizes.c',
  'compress.c', 'convert.c', 'info.c', 'verify.c',
  dependencies: hyperfast_dep, install: true)
