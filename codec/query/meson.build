codec_sources += files('arrays.c', 'cache.c', 'intersection.c', 'lists.c', 'neighborhood.c', 'path.c',
                       'sample.c', 'scratch.c', 'search.c', 'sweep.c', 'texts.c', 'visited.c')
