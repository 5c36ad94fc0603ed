codec_sources += files(
  'arrays.c', 'cache.c', 'condition.c', 'degrees.c', 'found_arcs.c', 'intersection.c', 'lightest.c',
  'lists.c', 'neighborhood.c', 'pagerank.c', 'path.c', 'related.c', 'sample.c', 'scratch.c',
  'search.c', 'selection.c', 'slots.c', 'sweep.c', 'table.c', 'texts.c', 'visited.c')
