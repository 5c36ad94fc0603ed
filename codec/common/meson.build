codec_sources += files('adjacency.c', 'error.c', 'memory.c', 'output.c', 'parallel.c', 'sort.c')
