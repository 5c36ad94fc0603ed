codec_tests += files('compare_test.c')
test('embed-commands', python, args: files('commands_test.py'), depends: hyperfast_exe,
     env: test_env, suite: ['tool', 'unsanitized'], timeout: 600)
