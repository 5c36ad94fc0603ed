foreach name, needs : {'command_lines': [hyperfast_exe, hyperfastd_exe, hyperfastctl_exe],
                       'golden': [hyperfast_exe], 'promises': [codec_shared, client_shared]}
  test('compatibility-' + name.replace('_', '-'), python, args: files(name + '_test.py'),
       env: test_env, depends: needs, timeout: 600,
       suite: name == 'promises' ? ['compatibility', 'unsanitized'] : 'compatibility')
endforeach
