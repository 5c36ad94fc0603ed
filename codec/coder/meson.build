codec_sources += files('elias_fano.c', 'prefix.c', 'range.c')
