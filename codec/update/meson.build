codec_sources += files('columns.c', 'diff.c', 'merge.c', 'nodes.c', 'place.c', 'update.c')
