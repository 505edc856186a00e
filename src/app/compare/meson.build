app_sources += files('compare-window.c')
