codec_sources += files('container.c', 'index.c', 'lineage.c', 'rings.c', 'rings_packed.c', 'rings_sparse.c',
                       'summarise.c', 'summary.c')
subdir('ids')
subdir('order')
subdir('values')
