codec_sources += files('dictionary.c', 'dictionary_write.c', 'integers.c', 'lookup.c', 'names.c',
                       'order.c', 'order_write.c')
