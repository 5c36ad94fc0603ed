codec_tests += files('paper_test.c')
