codec_sources += files('elias_fano.c', 'range.c')
