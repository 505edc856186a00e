app_sources += files('example-card.c', 'start-page.c')
