foreach name : ['nginx', 's3', 'fleet']
  test('fleet-' + name, python, args: files(name + '_test.py'), env: test_env, suite: 'fleet',
       depends: [hyperfast_exe, hyperfastd_exe, hyperfastctl_exe], timeout: 600)
endforeach
