codec_sources += files('read.c')
