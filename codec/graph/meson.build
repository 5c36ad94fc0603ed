codec_sources += files('columns.c', 'coordinates.c', 'cursor.c', 'graph.c', 'listing.c', 'lists.c',
                       'lookup.c', 'positions.c', 'summaries.c', 'unpack.c', 'values.c', 'verify.c')
