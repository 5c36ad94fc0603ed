# These set up builds of their own, which the sanitizers' options do not reach.
sanitizers = get_option('b_sanitize')
foreach name : sanitizers == 'none' ? ['install', 'subproject'] : []
  test('python-' + name, python, args: files(name + '_test.py'), env: test_env, suite: 'python',
       depends: codec_static, timeout: 600)
endforeach

if not is_variable('python_core')
  subdir_done()
endif

batches_module = shared_module('batches', meson.project_source_root() / 'bench' / 'batches.c',
                               name_prefix: '', dependencies: hyperfast_dep)
alias_target('python-bench', batches_module, python_core)

package_env = environment(test_env)
package_env.append('PYTHONPATH', meson.project_source_root() / 'client' / 'python',
                   meson.project_build_root() / 'client' / 'python')
if sanitizers.startswith('address')
  # The interpreter is not sanitized, and leaks by design. life_test.py looks for our own leaks.
  runtime = run_command(cc.cmd_array(), '-print-file-name=libasan.so', check: true)
  package_env.set('LD_PRELOAD', runtime.stdout().strip())
  package_env.set('LSAN_OPTIONS', 'detect_leaks=0')
  package_env.set('PYTHONMALLOC', 'malloc')
endif
foreach name : ['compress', 'life', 'queries', 'uses']
  test('python-' + name, python, args: files(name + '_test.py'), env: package_env, suite: 'python',
       depends: [python_core, batches_module, hyperfast_exe], timeout: 600)
endforeach
