dashboard_files = files(
  'index.html', 'icon.svg', 'style.css',
  'api.js', 'arcs.js', 'controls.js', 'disk.js', 'distribution.js', 'dom.js', 'explorer.js',
  'format.js', 'geometry.js', 'graphs.js', 'inset.js', 'labels.js', 'layout.js', 'legend.js',
  'list.js', 'main.js', 'metrics.js', 'neighborhood.js', 'overview.js', 'path.js', 'related.js',
  'sample.js', 'scene.js', 'search.js', 'strokes.js', 'table.js', 'token.js', 'tooltip.js',
  'traffic.js', 'values.js', 'view.js')

dashboard_sources = [
  files('assets.c'),
  custom_target('dashboard-table', input: dashboard_files, output: 'dashboard_table.h',
                command: [find_program('embed.py'), '@INPUT@'], capture: true),
]
