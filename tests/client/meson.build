foreach name : ['usage', 'transport', 'transfers', 'queries', 'values', 'snapshots', 'outside']
  test('client-' + name, python, args: files(name + '_test.py'), env: test_env, timeout: 600,
       depends: [hyperfast_exe, hyperfastd_exe, hyperfastctl_exe],
       suite: name == 'outside' ? ['client', 'unsanitized'] : 'client')
endforeach

client_tests = executable('client-tests', 'library_test.c',
                          dependencies: [criterion_dep, support_dep, hyperfast_client_dep])
test('client-library', python, args: [files('with_daemon.py'), client_tests], env: test_env,
     suite: 'client', depends: [hyperfast_exe, hyperfastd_exe], timeout: 600)
