dashboard_files = files(
  'index.html', 'icon.svg', 'style.css',
  'api.js', 'arcs.js', 'disk.js', 'dom.js', 'explorer.js', 'format.js', 'geometry.js', 'graphs.js',
  'labels.js', 'layout.js', 'list.js', 'main.js', 'metrics.js', 'overview.js', 'scene.js',
  'search.js', 'token.js', 'traffic.js', 'view.js')

dashboard_sources = [
  files('assets.c'),
  custom_target('dashboard-table', input: dashboard_files, output: 'dashboard_table.h',
                command: [find_program('embed.py'), '@INPUT@'], capture: true),
]
