foreach name : with_programs ? ['help', 'tables'] : []
  test('cli-' + name, python, args: files(name + '_test.py'), env: test_env, suite: 'tool',
       depends: [hyperfast_exe, hyperfastd_exe, hyperfastctl_exe], timeout: 600)
endforeach
