paint_sources += files('plot-frame.c', 'plot-marks.c', 'plot-paint.c', 'plot-response.c', 'plot-spot.c')
