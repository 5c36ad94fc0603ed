codec_sources += files('generate.c', 'hyperbolic.c', 'plain.c', 'spherical.c')
