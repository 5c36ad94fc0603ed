codec_sources += files('container.c', 'graph.c', 'index.c', 'rings.c', 'rings_packed.c')
