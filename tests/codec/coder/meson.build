codec_tests += files('elias_fano_test.c', 'range_test.c')
