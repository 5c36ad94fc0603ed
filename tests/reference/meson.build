foreach name : ['reference', 'ids', 'order', 'linear', 'values']
  test(name == 'reference' ? name : 'reference-' + name, python, args: files(name + '_test.py'),
       depends: hyperfast_exe, env: test_env, timeout: 600,
       suite: name == 'reference' ? ['tool', 'unsanitized'] : 'tool')
endforeach
