python = find_program('/usr/bin/python3', 'python3')

# Tests that find this folder missing report a skip.
shared_folder = meson.project_source_root() / '..' / 'shared'
test_env = {
  'HF_SHARED': shared_folder,
  'HF_SOURCE': meson.project_source_root(),
  'HF_BUILD': meson.project_build_root(),
  'PYTHONPATH': ':'.join([meson.current_source_dir() / 'support',
                          meson.current_source_dir() / 'golden']),
  'PYTHONDONTWRITEBYTECODE': '1',
}

test('count-cases', python, args: files('support/count_cases_test.py'), env: test_env,
     suite: 'unsanitized')

subdir('support')
subdir('codec')
subdir('kernels')
subdir('reference')
subdir('bench')
if with_programs
  subdir('server')
  subdir('dashboard')
  subdir('client')
  subdir('deploy')
  subdir('fleet')
  subdir('compatibility')
  subdir('examples')
endif
subdir('python')
subdir('fuzz')
