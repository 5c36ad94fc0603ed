foreach name : ['nginx', 's3', 'fleet']
  test('fleet-' + name, python, args: files(name + '_test.py'), env: test_env, timeout: 600,
       depends: [hyperfast_exe, hyperfastd_exe, hyperfastctl_exe],
       suite: ['fleet', 'unsanitized'])
endforeach
