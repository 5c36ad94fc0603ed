reflection_generated = custom_target(
  'reflection.pb-c', input: 'reflection.proto', output: ['reflection.pb-c.c', 'reflection.pb-c.h'],
  command: generate_c + 'grpc/reflection/v1/reflection.proto')
