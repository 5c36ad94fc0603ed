# Each folder adds {'name', 'sources', 'dependencies', 'c_args'} entries to fuzz_targets.
# A target's saved inputs lie in corpus/NAME, and every test run replays them.
fuzz_targets = []
subdir('import')
subdir('file')
subdir('ids')
subdir('order')
if with_programs
  subdir('request')
endif

foreach target : fuzz_targets
  name = target['name']
  fuzzer = executable('fuzz-' + name, target['sources'], get_option('fuzzers') ? [] : 'replay.c',
                      dependencies: target['dependencies'], c_args: target.get('c_args', []),
                      link_args: get_option('fuzzers') ? ['-fsanitize=fuzzer'] : [])
  test('replay-' + name, fuzzer, env: test_env, suite: 'fuzz', timeout: 120,
       args: [meson.current_source_dir() / 'corpus' / name] +
             (get_option('fuzzers') ? ['-runs=0'] : []))
endforeach
