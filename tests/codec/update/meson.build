codec_tests += files('update_test.c')

test('tool-update', python, args: files('commands_test.py'), depends: hyperfast_exe, env: test_env,
     suite: 'codec', timeout: 600)
