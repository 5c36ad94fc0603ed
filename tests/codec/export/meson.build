codec_tests += files('bvgraph_encode_test.c', 'export_test.c')
