test('reference', python, args: files('reference_test.py'), depends: hyperfast_exe, env: test_env,
     suite: 'tool', timeout: 600)
