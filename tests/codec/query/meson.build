codec_tests += files('budget_test.c', 'cache_test.c', 'fixture.c', 'lists_test.c',
                     'neighborhood_test.c', 'path_test.c', 'search_test.c')
