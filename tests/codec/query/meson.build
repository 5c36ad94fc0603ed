codec_tests += files('budget_test.c', 'cache_test.c', 'degrees_test.c', 'fixture.c',
                     'lightest_test.c', 'lists_test.c', 'neighborhood_test.c', 'path_test.c',
                     'related_test.c', 'search_test.c', 'selection_test.c', 'weighed.c')
