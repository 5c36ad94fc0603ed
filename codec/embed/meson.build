codec_sources += files('degrees.c', 'louvain.c', 'network.c', 'place.c', 'plane.c',
                       'tree/layout.c', 'tree/orient.c', 'tree/pair.c', 'tree/rough.c',
                       'tree/split.c', 'tree/tree.c')
