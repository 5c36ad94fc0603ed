# Programs depend on proto_dep and include "hyperfast/v1/graph.pb-c.h".
protobuf_c_dep = dependency('libprotobuf-c')
protoc = find_program('protoc')
proto_root = meson.current_source_dir()
proto_build_root = meson.current_build_dir()
subdir('hyperfast/v1')

proto_include = include_directories('.', is_system: true)
proto_static = static_library('hyperfast-proto', proto_generated, dependencies: protobuf_c_dep,
                              include_directories: proto_include,
                              gnu_symbol_visibility: 'hidden', pic: true)
proto_dep = declare_dependency(sources: proto_generated[1], link_with: proto_static,
                               include_directories: proto_include, dependencies: protobuf_c_dep)
