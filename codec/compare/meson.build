codec_sources += files('compare.c')
