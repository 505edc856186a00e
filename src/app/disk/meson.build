app_sources += files('disk-picker.c', 'disk-window-saving.c', 'disk-window-work.c', 'disk-window.c')
