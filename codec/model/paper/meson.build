codec_sources += files('census.c', 'decode.c', 'distances.c', 'encode.c', 'events.c', 'fit.c',
                       'partition.c', 'radial.c', 'search.c', 'table.c')
