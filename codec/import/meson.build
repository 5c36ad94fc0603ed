codec_sources += files(
  'arc_rows.c', 'bvgraph.c', 'bvgraph_properties.c', 'byte_stream.c', 'cell.c', 'column_rules.c',
  'comments.c', 'compressed.c', 'dictionary.c', 'dimacs.c', 'encoding.c', 'ends.c', 'extras.c',
  'foreign.c', 'formats.c', 'gml.c', 'graphml.c', 'graphml_keys.c', 'header.c', 'heading.c',
  'integer_rows.c', 'ledger.c', 'list_rows.c', 'matrix_market.c', 'matrix_rows.c', 'members.c',
  'metis.c', 'node_rows.c', 'node_rules.c', 'pajek.c', 'parts.c', 'plan.c', 'profile.c', 'read.c',
  'reading.c', 'roster.c', 'row.c', 'sample.c', 'scanner.c', 'separator.c', 'shape_rules.c',
  'table.c', 'table_values.c', 'unpack.c', 'value_rules.c', 'wanted.c',
)
codec_deps += [dependency('libarchive'), dependency('expat'), dependency('zlib'),
               dependency('liblzma'), dependency('libzstd'), dependency('liblz4'),
               declare_dependency(link_args: '-lbz2')] # Debian has no bzip2.pc
