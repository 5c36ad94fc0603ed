codec_sources += files('bvgraph_encode.c')
