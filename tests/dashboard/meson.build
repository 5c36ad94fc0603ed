foreach name, script : {'dashboard': 'dashboard_test.py', 'dashboard-answers': 'answers_test.py'}
  test(name, python, args: files(script), env: test_env, depends: [hyperfast_exe, hyperfastd_exe],
       suite: ['dashboard', 'unsanitized'], priority: 1, timeout: 600)
endforeach

node = find_program('node', required: false)
if node.found()
  foreach name : ['arithmetic', 'sample', 'values']
    test('dashboard-' + name, node, args: files(name + '_test.js'),
         suite: ['dashboard', 'unsanitized'], timeout: 120)
  endforeach
endif
