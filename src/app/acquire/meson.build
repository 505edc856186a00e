app_sources += files('acquire-dialog.c')
