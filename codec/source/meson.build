codec_sources += files(
  'adjacency.c', 'assemble.c', 'builder.c', 'builder_values.c', 'degrees.c', 'digest.c',
  'id_estimate.c', 'id_set.c', 'id_table.c', 'id_text.c', 'input.c', 'instant.c', 'intake.c',
  'list_source.c', 'number.c', 'numbering.c', 'origins.c', 'repeats.c', 'rows.c', 'runs.c',
  'schema.c', 'sorter.c', 'spill.c', 'store.c', 'transform.c', 'typing.c', 'word.c')
