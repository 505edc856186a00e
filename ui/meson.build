ui_resources = gnome.compile_resources('ui-resources', 'ui.gresource.xml', source_dir: '../data', c_name: 'ui')

install_data('../data/icons' / app_id + '.svg', install_dir: get_option('datadir') / 'icons/hicolor/scalable/apps')
