codec_tests += files('builder_test.c', 'id_estimate_test.c', 'intake_test.c', 'number_test.c',
                     'sorter_test.c')
