core_sources += files(
  'flux-table.c',
  'flux-train.c',
  'kryoflux.c',
  'scp.c',
  'tr.c',
)
