# For those who install from source. The Debian package puts the unit and its settings in place.
install_data('grafana/dashboard.json', 'haproxy/haproxy.cfg', 'systemd/hyperfastd.json',
             'systemd/hyperfastd.service',
             install_dir: get_option('datadir') / 'hyperfast' / 'deploy')
