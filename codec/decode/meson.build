codec_sources += files('cursor.c', 'scan.c', 'verify.c')
