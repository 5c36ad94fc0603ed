foreach name : ['usage', 'commands', 'memory', 'exports', 'bench', 'values', 'answers']
  test('tool-' + name, python, args: files(name + '_test.py'), depends: hyperfast_exe,
       env: test_env, suite: 'tool', timeout: 600)
endforeach
