test('compatibility-command-lines', python, args: files('command_lines_test.py'), env: test_env,
     suite: 'compatibility', depends: [hyperfast_exe, hyperfastd_exe, hyperfastctl_exe],
     timeout: 600)
