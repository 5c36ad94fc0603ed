codec_sources += files('code.c', 'code_write.c', 'column.c', 'column_write.c', 'fit.c', 'keys.c',
                       'listing.c', 'listing_write.c', 'speller.c')
