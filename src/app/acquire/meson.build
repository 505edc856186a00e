app_sources += files('acquire-dialog.c', 'acquire-form.c')
