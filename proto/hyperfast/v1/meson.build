proto_generated = custom_target('graph.pb-c', input: 'graph.proto',
                                output: ['graph.pb-c.c', 'graph.pb-c.h'],
                                command: generate_c + 'hyperfast/v1/graph.proto')
install_data('graph.proto', install_dir: get_option('datadir') / 'hyperfast/proto/hyperfast/v1')
