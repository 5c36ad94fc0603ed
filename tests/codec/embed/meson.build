codec_tests += files('coordinates_test.c', 'degrees_test.c', 'embedders_test.c',
                     'likelihood_test.c', 'louvain_test.c')
