proto_generated = custom_target('graph.pb-c', input: 'graph.proto',
                                output: ['graph.pb-c.c', 'graph.pb-c.h'],
                                command: [protoc, '--proto_path', proto_root,
                                          '--c_out', proto_build_root,
                                          'hyperfast/v1/graph.proto'])
install_data('graph.proto', install_dir: get_option('datadir') / 'hyperfast/proto/hyperfast/v1')
