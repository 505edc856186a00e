/* The small shapes and the lettering that both kinds of waveform canvas draw. */
#pragma once

#include <pango/pangocairo.h>

typedef enum {
  WAVE_MARK_SMALL_DOT,
  WAVE_MARK_DOT,
  WAVE_MARK_LARGE_DOT,
  WAVE_MARK_UP, /* triangles, by the way they point */
  WAVE_MARK_DOWN,
  WAVE_MARK_LEFT,
  WAVE_MARK_RIGHT,
  WAVE_MARK_CROSS,
  WAVE_N_MARKS,
} WaveMark;

/* No mark goes further from its centre than its reach. */
enum { WAVE_MARK_REACH = 5, WAVE_FONT_PIXELS = 12, WAVE_HATCH_PITCH = 6 };

/* Draws it about the origin, in the current source. */
void wave_mark_draw (cairo_t *cr, WaveMark mark);

/* For one line of plain text, in a font `scale` times the usual size. */
PangoLayout *wave_lettering_new (cairo_t *cr, const char *font_family, int scale);

/* Takes any bytes, and gives their width. */
int wave_lettering_set (PangoLayout *layout, const char *text);
