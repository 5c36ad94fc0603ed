codec_tests += files('tuned_test.c')
