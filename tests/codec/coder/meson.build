codec_tests += files('range_test.c')
