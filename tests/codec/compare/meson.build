codec_tests += files('compare_test.c')
