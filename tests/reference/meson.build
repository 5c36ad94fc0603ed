foreach name : ['reference', 'ids', 'order', 'linear', 'values']
  test(name == 'reference' ? name : 'reference-' + name, python, args: files(name + '_test.py'),
       depends: hyperfast_exe, env: test_env, suite: ['tool', 'unsanitized'], timeout: 600)
endforeach
