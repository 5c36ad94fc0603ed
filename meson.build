project('hyperfast', 'c', version: '1.3.0', meson_version: '>= 1.0',
        default_options: ['c_std=gnu11', 'warning_level=2', 'buildtype=release'])

cc = meson.get_compiler('c')
if host_machine.endian() != 'little' or cc.sizeof('void *') != 8
  error('HyperFast uses its files in place, which needs a 64-bit little-endian machine')
endif

# Without contraction the encoder's floating point gives the same bytes on every CPU.
project_flags = ['-D_GNU_SOURCE', '-DHF_BUILD_VERSION="@0@"'.format(meson.project_version()),
                 '-ffp-contract=off', '-Wshadow', '-Wstrict-prototypes', '-Wformat=2']
add_project_arguments(project_flags, language: 'c')
if get_option('fuzzers')
  add_project_arguments('-fsanitize=fuzzer-no-link', language: 'c')
  add_project_link_arguments('-fsanitize=fuzzer-no-link', language: 'c')
endif

pkgconfig = import('pkgconfig')
threads_dep = dependency('threads')
math_dep = cc.find_library('m')

# A parent project gets the library to link and nothing else, unless it asks for more. So does the
# Python package.
wheel = get_option('wheel')
guest = meson.is_subproject() or wheel
with_programs = (get_option('programs') == 'auto' ? not guest : get_option('programs') == 'true')
criterion_dep = dependency('criterion', required: get_option('tests').disable_auto_if(guest))
library_only = guest and not with_programs and not criterion_dep.found()

subdir('codec')
if with_programs
  subdir('proto')
  subdir('server')
  subdir('client')
  subdir('config')
  subdir('deploy')
  meson.override_dependency('hyperfast-client', hyperfast_client_dep)
endif
if wheel or criterion_dep.found()
  subdir('client/python')
endif
if criterion_dep.found()
  subdir('tests')
endif
