app_sources += files('disk-window.c')
