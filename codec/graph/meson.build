codec_sources += files(
  'columns.c', 'coordinates.c', 'cursor.c', 'graph.c', 'kernel_portable.c', 'listing.c', 'lists.c',
  'lookup.c', 'positions.c', 'summaries.c', 'unpack.c', 'values.c', 'verify.c')

if host_machine.cpu_family() == 'x86_64'
  codec_kernels += static_library('values-avx2', 'kernel_avx2.c', c_args: avx2_flags,
                                  include_directories: [codec_public, codec_private],
                                  gnu_symbol_visibility: 'hidden', pic: true)
endif
