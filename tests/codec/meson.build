# Each folder adds its criterion files to codec_tests.
codec_tests = []
foreach stage : ['common', 'coder', 'source', 'format', 'model', 'graph', 'query', 'import',
                 'export', 'embed', 'generate', 'encode', 'update', 'compare', 'cli', 'tool']
  subdir(stage)
endforeach

test('codec', executable('codec-tests', codec_tests, dependencies: [criterion_dep, support_dep]),
     env: test_env, suite: 'codec', priority: 2, timeout: 1800)
