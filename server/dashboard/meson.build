dashboard_files = files('index.html')

dashboard_sources = [
  files('assets.c'),
  custom_target('dashboard-table', input: dashboard_files, output: 'dashboard_table.h',
                command: [find_program('embed.py'), '@INPUT@'], capture: true),
]
