programs = [hyperfast_exe, hyperfastd_exe, hyperfastctl_exe]
foreach name : ['containers', 'files', 'grafana', 'haproxy', 'setup']
  test('deploy-' + name, python, args: files(name + '_test.py'), env: test_env,
       depends: programs, suite: ['deploy', 'unsanitized'], timeout: 600)
endforeach

# The arguments are the compiler, whose sanitizers the libraries may need.
test('deploy-install', python, args: [files('install_test.py'), cc.cmd_array()], env: test_env,
     suite: 'deploy', depends: programs + [codec_shared, client_shared], timeout: 600)

# Never run from here: it puts the program within the linters' reach.
executable('degree', 'degree.c', dependencies: hyperfast_dep, build_by_default: false)
