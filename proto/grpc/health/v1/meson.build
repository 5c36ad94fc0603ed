health_generated = custom_target(
  'health.pb-c', input: 'health.proto', output: ['health.pb-c.c', 'health.pb-c.h'],
  command: generate_c + 'grpc/health/v1/health.proto')
