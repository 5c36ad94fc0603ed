codec_tests += files('bvgraph_encode_test.c')
