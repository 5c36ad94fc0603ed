codec_tests += files('generate_test.c')
