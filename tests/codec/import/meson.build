codec_tests += files('allocation_test.c', 'bvgraph_test.c', 'cases.c', 'cell_test.c',
                     'formats_test.c', 'ledger_test.c',
                     'published_test.c', 'shapes_test.c', 'table_test.c',
                     'text_test.c')
foreach name : ['archives', 'files', 'kinds', 'samples', 'values']
  test('read-' + name, python, args: files(name + '_test.py'), depends: hyperfast_exe,
       env: test_env, suite: 'codec', timeout: 600)
endforeach
