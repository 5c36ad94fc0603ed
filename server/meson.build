# Each folder uses only those before it in this list.
server_sources = files(
  'base/arena.c', 'base/buffer.c', 'base/failure.c', 'base/log.c', 'base/log_sink.c',
  'base/settings.c', 'base/text.c',
  'catalog/catalog.c', 'catalog/changes.c', 'catalog/guard.c', 'catalog/history.c',
  'catalog/mapping.c', 'catalog/origins.c', 'catalog/paths.c', 'catalog/settling.c',
  'catalog/snapshot.c', 'catalog/staging.c', 'catalog/state.c', 'catalog/swaps.c',
  'catalog/watcher.c',
  'follow/check.c', 'follow/credentials.c', 'follow/followers.c', 'follow/known.c',
  'follow/store.c', 'follow/transfer.c',
  'service/arcs.c', 'service/call.c', 'service/graphs.c', 'service/health.c', 'service/ids.c',
  'service/lists.c', 'service/pager.c', 'service/pages.c', 'service/rankings.c',
  'service/reflection.c', 'service/service.c', 'service/traversals.c', 'service/values.c',
  'message/decode_json.c', 'message/decode_proto.c', 'message/decode_query.c',
  'message/encode_json.c', 'message/encode_proto.c',
  'message/fields.c', 'message/number.c', 'message/url.c',
  'http/conditions.c', 'http/envelope.c', 'http/framing.c', 'http/reader.c', 'http/request.c',
  'http/response.c',
  'api/access.c', 'api/api.c', 'api/calls.c', 'api/exchange.c', 'api/metrics.c', 'api/queries.c',
  'api/routes.c', 'api/snapshots.c', 'api/status.c',
  'net/address.c', 'net/connection.c', 'net/errand.c', 'net/http1.c', 'net/http2.c', 'net/loop.c',
  'net/pool.c', 'net/server.c', 'net/stream.c', 'net/wire.c',
)
subdir('dashboard')

nghttp2_dep = dependency('libnghttp2', version: '>= 1.49')
if cc.has_function('nghttp2_option_set_stream_reset_rate_limit', dependencies: nghttp2_dep)
  nghttp2_dep = declare_dependency(dependencies: nghttp2_dep,
                                   compile_args: '-DHAVE_NGHTTP2_RESET_LIMIT')
endif
server_deps = [hyperfast_dep, grpc_dep, nghttp2_dep,
               dependency('libevent_core'), dependency('jansson'),
               dependency('openssl', version: '>= 3.0'), dependency('libxxhash'),
               dependency('libcurl', version: '>= 7.84'),
               cc.find_library('http_parser', has_headers: ['http_parser.h'])]
server_static = static_library('hyperfastd', server_sources, dashboard_sources,
                               dependencies: server_deps)
server_dep = declare_dependency(link_with: server_static, dependencies: server_deps,
                                include_directories: include_directories('.'))

hyperfastd_exe = executable('hyperfastd', 'main.c', 'daemon.c', 'renewal.c',
                            dependencies: [server_dep, cli_dep], install: true)
install_man('hyperfastd.1')
