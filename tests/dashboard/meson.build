test('dashboard', python, args: files('dashboard_test.py'), env: test_env,
     depends: [hyperfast_exe, hyperfastd_exe], suite: 'dashboard', timeout: 600)

node = find_program('node', required: false)
if node.found()
  test('dashboard-arithmetic', node, args: files('arithmetic_test.js'), suite: 'dashboard',
       timeout: 120)
endif
