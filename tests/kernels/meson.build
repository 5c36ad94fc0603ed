probe_sources = files('probe.c', 'trials.c', '../support/shapes.c')
probes = [executable('probe', probe_sources, dependencies: hyperfast_internal_dep,
                     include_directories: support_include)]
kernel_classes = ['Scalar', 'Avx2', 'Avx512']

if host_machine.cpu_family() == 'aarch64'
  kernel_classes += ['Neon']
elif get_option('b_sanitize') == 'none'
  kernel_classes += ['Neon', 'ScalarOnAarch64']
  cross = find_program('aarch64-linux-gnu-gcc', required: false)
  # Without the cross libc, gcc gives the bare name back.
  if cross.found() and run_command(cross, '-print-file-name=libc.a',
                                   check: true).stdout().startswith('/')
    # The reading stages need only xxHash, which is all in the build machine's header.
    cross_flags = ['-std=gnu11', '-O3', '-Wall', '-Wextra', '-DXXH_INLINE_ALL',
                   '-idirafter', '/usr/include'] + project_flags
    cross_flags += get_option('werror') ? ['-Werror'] : []
    foreach folder : ['codec', 'codec/include', 'tests/support']
      cross_flags += '-I' + meson.project_source_root() / folder
    endforeach
    cross_compile = generator(cross, output: '@BASENAME@.o', depfile: '@BASENAME@.d',
                              arguments: cross_flags + ['-MD', '-MF', '@DEPFILE@', '-c', '@INPUT@',
                                                        '-o', '@OUTPUT@'])
    probes += custom_target(
      'probe-aarch64', output: 'probe-aarch64', build_by_default: true,
      input: cross_compile.process(reading_sources, neon_source, probe_sources,
                                   preserve_path_from: meson.project_source_root()),
      command: [cross, '-static', '-pthread', '@INPUT@', '-lm', '-o', '@OUTPUT@'])
  endif
endif

test('kernels', python, args: [files('kernels_test.py'), kernel_classes],
     depends: [hyperfast_exe, probes], env: test_env, suite: 'codec', timeout: 600)
