project(
  'platterscope',
  'c',
  version: '0.1.0',
  license: 'GPL-3.0-or-later',
  meson_version: '>= 1.0.0',
  default_options: ['c_std=c17', 'warning_level=2', 'buildtype=debugoptimized'],
)

gnome = import('gnome')
i18n = import('i18n')
python = find_program('python3')
cc = meson.get_compiler('c')

app_id = 'org.platterscope.Platterscope'

config = configuration_data()
config.set_quoted('APP_ID', app_id)
config.set_quoted('APP_VERSION', meson.project_version())
config.set_quoted('GETTEXT_PACKAGE', meson.project_name())
config.set_quoted('LOCALE_DIR', get_option('prefix') / get_option('localedir'))
configure_file(output: 'config.h', configuration: config)

add_project_arguments(
  '-D_DEFAULT_SOURCE',
  '-Wmissing-prototypes',
  '-Wstrict-prototypes',
  '-Wshadow',
  '-Wvla',
  '-Wwrite-strings',
  '-Wformat-security',
  # Description tables leave their trailing fields at zero.
  '-Wno-missing-field-initializers',
  '-fno-math-errno',
  '-fno-semantic-interposition',
  language: 'c',
)

# There are many test programs to link, and gold does it in a third of the time.
add_project_link_arguments(cc.get_supported_link_arguments('-fuse-ld=gold'), language: 'c')

subdir('data')
subdir('ui')
subdir('src')
subdir('data/man')
subdir('po')
if get_option('tests')
  subdir('tests')
endif
