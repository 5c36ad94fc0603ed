codec_sources += files('compress.c', 'encode.c', 'options.c', 'stream.c')
