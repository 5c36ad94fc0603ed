install_data('hyperfastd.json', install_dir: get_option('datadir') / 'hyperfast')
