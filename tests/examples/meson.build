components_exe = executable('components', meson.project_source_root() / 'examples' / 'components.c',
                            dependencies: hyperfast_dep)
# The first program of the library's page.
page_program = custom_target(output: 'library_page.c', capture: true,
                             input: meson.project_source_root() / 'docs' / 'library.md',
                             command: ['sed', '1,/^```c$/d; /^```$/,$d', '@INPUT@'])
page_exe = executable('library-page', page_program, dependencies: hyperfast_dep)

foreach name : ['links', 'programs', 'recommend', 'transcripts']
  test('examples-' + name, python, args: files(name + '_test.py'), env: test_env, timeout: 600,
       depends: [hyperfast_exe, hyperfastd_exe, components_exe, page_exe],
       suite: name == 'programs' ? 'examples' : ['examples', 'unsanitized'])
endforeach
