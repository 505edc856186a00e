data_resources = gnome.compile_resources('data-resources', 'data.gresource.xml', c_name: 'data')

datadir = get_option('datadir')

# The desktop's files, which carry their translations within them.
desktop_texts = []
foreach file : [
  ['.desktop', 'desktop', 'applications'],
  ['.metainfo.xml', 'xml', 'metainfo'],
  ['.mime.xml', 'xml', 'mime/packages'],
]
  desktop_texts += 'data' / app_id + file[0] + '.in'
  i18n.merge_file(
    input: app_id + file[0] + '.in',
    output: app_id + file[0],
    type: file[1],
    po_dir: '../po',
    install: true,
    install_dir: datadir / file[2],
  )
endforeach

install_data('icons' / app_id + '.svg', install_dir: datadir / 'icons/hicolor/scalable/apps')
install_data('icons' / app_id + '-symbolic.svg', install_dir: datadir / 'icons/hicolor/symbolic/apps')

schema = files(app_id + '.gschema.xml')
desktop_texts += 'data' / app_id + '.gschema.xml'
install_data(schema, install_dir: datadir / 'glib-2.0/schemas')
# For the app that runs from the build folder.
compiled_schema = gnome.compile_schemas(build_by_default: true, depend_files: schema)

# The caches are refreshed by whichever of their tools the system has.
gnome.post_install(
  glib_compile_schemas: true,
  gtk_update_icon_cache: find_program('gtk4-update-icon-cache', 'gtk-update-icon-cache', required: false).found(),
  update_desktop_database: find_program('update-desktop-database', required: false).found(),
  update_mime_database: find_program('update-mime-database', required: false).found(),
)
manual_resources = gnome.compile_resources('manual-resources', 'manual.gresource.xml', source_dir: 'manual', c_name: 'manual')
