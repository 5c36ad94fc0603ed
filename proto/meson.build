# Programs depend on proto_dep and include "hyperfast/v1/graph.pb-c.h".
protobuf_c_dep = dependency('libprotobuf-c')
protoc = find_program('protoc')
proto_root = meson.current_source_dir()
generate_c = [protoc, '--proto_path', proto_root, '--c_out', meson.current_build_dir()]
subdir('hyperfast/v1')
subdir('grpc/health/v1')
subdir('grpc/reflection/v1')

proto_include = include_directories('.', is_system: true)
proto_static = static_library('hyperfast-proto', proto_generated, dependencies: protobuf_c_dep,
                              include_directories: proto_include,
                              gnu_symbol_visibility: 'hidden', pic: true)
proto_dep = declare_dependency(sources: proto_generated[1], link_with: proto_static,
                               include_directories: proto_include, dependencies: protobuf_c_dep)

# gRPC's own services, and the descriptors that reflection gives, for the daemon alone.
descriptors = custom_target(
  'descriptors', output: 'descriptors.h', capture: true,
  input: ['hyperfast/v1/graph.proto', 'grpc/health/v1/health.proto',
          'grpc/reflection/v1/reflection.proto'],
  command: [find_program('describe.py'), protoc, proto_root, '@INPUT@'])
grpc_static = static_library('grpc-proto', health_generated, reflection_generated,
                             dependencies: protobuf_c_dep, include_directories: proto_include)
grpc_dep = declare_dependency(sources: [health_generated[1], reflection_generated[1], descriptors],
                              link_with: grpc_static, dependencies: proto_dep)
