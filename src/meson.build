src_include = include_directories('.', '..')

sigrok = dependency('libsigrok', version: '>= 0.5.2', include_type: 'system', required: get_option('sigrok'))
summary('Sigrok sessions, WAV and raw files, live capture', sigrok.found(), bool_yn: true)

core_deps = [
  dependency('gio-2.0', version: '>= 2.74'),
  dependency('json-glib-1.0'),
  sigrok,
  dependency('libzip'),
  dependency('zlib'),
  cc.find_library('m'),
]

core_sources = [data_resources]
paint_sources = []
cli_sources = []
subdir('base')
subdir('signal')
subdir('capture')
subdir('coding')
subdir('sim')
subdir('parts')
subdir('schematic')
subdir('lab')

core = declare_dependency(
  link_with: static_library(
    'core',
    core_sources,
    c_pch: 'pch/core.h',
    include_directories: src_include,
    dependencies: core_deps,
  ),
  include_directories: src_include,
  dependencies: core_deps,
  sources: data_resources[1],
)

subdir('paint')
subdir('app')
subdir('cli')
