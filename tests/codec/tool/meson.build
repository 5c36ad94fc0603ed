foreach name : ['usage', 'commands', 'memory', 'exports', 'bench', 'values', 'answers']
  test('tool-' + name, python, args: files(name + '_test.py'), depends: hyperfast_exe,
       env: test_env, timeout: 600,
       suite: name in ['memory', 'bench', 'answers'] ? ['tool', 'unsanitized'] : 'tool')
endforeach
