support_dep = declare_dependency(dependencies: hyperfast_internal_dep,
                                 include_directories: include_directories('.'))
