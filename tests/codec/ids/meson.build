codec_tests += files('dictionary_test.c', 'order_test.c')
