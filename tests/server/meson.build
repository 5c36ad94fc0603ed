server_units = files('base_test.c', 'catalog_test.c', 'follow_test.c', 'http_test.c',
                     'message_test.c', 'net_test.c', 'settings_test.c')
kinds = custom_target('kinds.pb-c', input: 'kinds.proto', output: ['kinds.pb-c.c', 'kinds.pb-c.h'],
                      command: [protoc, '--proto_path', meson.current_source_dir(),
                                '--c_out', '@OUTDIR@', 'kinds.proto'])
test('server-units',
     executable('server-tests', server_units, kinds,
                dependencies: [criterion_dep, support_dep, server_dep]),
     env: test_env, suite: 'server', timeout: 300)

racy = ['swap', 'log', 'follow', 'history', 'cancel']
foreach name : ['queries', 'values', 'rankings', 'protocol', 'snapshots', 'conditions', 'swap',
                'access', 'limits', 'operation', 'log', 'docs', 'follow', 'credentials', 'history',
                'grpc', 'streams', 'http2', 'cancel', 'clients']
  test('server-' + name, python, args: files(name + '_test.py'), env: test_env, timeout: 600,
       depends: [hyperfast_exe, hyperfastd_exe],
       suite: name in racy ? ['server', 'tsan'] : 'server')
endforeach
