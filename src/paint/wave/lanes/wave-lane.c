/* What the rows' painters share, and the names column. */
#include "paint/wave/lanes/wave-painters.h"

enum { GROUP_INDENT = 10, HEADING_INDENT = 14, CLOSEST_TICKS = 13, ROOM_FOR_TWO_LINES = 2 * WAVE_LINE_HEIGHT + 4 };

Colour
wave_lane_colour (const WaveLane *self, Colour usual)
{
  int hue = self->row->look.hue;

  return hue >= 1 && hue <= PALETTE_N_HUES ? self->canvas->palette->hues[hue - 1] : usual;
}

void
wave_lane_add_tick (WaveLane *self, double y, char *text)
{
  int middle = CLAMP ((int) y, self->top + WAVE_LINE_HEIGHT / 2, self->bottom - WAVE_LINE_HEIGHT / 2);
  bool fits = self->n_ticks < WAVE_MOST_TICKS && self->bottom - self->top >= ROOM_FOR_TWO_LINES;

  for (int i = 0; i < self->n_ticks; i++)
    fits = fits && ABS (self->ticks[i].y - middle) >= CLOSEST_TICKS;
  if (fits) {
    self->ticks[self->n_ticks].y = middle;
    self->ticks[self->n_ticks++].text = text;
  } else {
    g_free (text);
  }
}

const Trace *
wave_lane_companion (const WaveLane *self, ProbeRole role)
{
  const Signal *signal =
    self->recording != NULL ? recording_find_role (self->recording, wave_row_signal (self->row), role) : NULL;

  return signal != NULL ? signal->trace : NULL;
}

WaveBox
wave_name_line (int middle)
{
  return (WaveBox){ WAVE_MARGIN - WAVE_NAMES_WIDTH, middle - WAVE_LINE_HEIGHT / 2, -WAVE_MARGIN,
                    middle + WAVE_LINE_HEIGHT / 2 };
}

/* Writes at the right of a line, and gives the x at which the text starts. */
static int
write_at_right (WaveCanvas *canvas, WaveBox line, const char *text, Colour colour)
{
  int width = wave_canvas_measure (canvas, text);

  line.left = line.right - MIN (width, (line.right - line.left) / 2);
  wave_canvas_text (canvas, line, WAVE_TEXT_RIGHT, text, colour);
  return line.left;
}

static void
make_way (WaveBox *line, int x, int y)
{
  if (ABS ((line->top + line->bottom) / 2 - y) < CLOSEST_TICKS)
    line->right = MIN (line->right, x - WAVE_MARGIN / 2);
}

void
wave_lane_write_names (WaveLane *self, const char *value)
{
  WaveCanvas *canvas = self->canvas;
  const Palette *palette = canvas->palette;
  const WaveRow *row = self->row;
  bool heading = row->kind == WAVE_ROW_HEADING,
       two_lines = !heading && self->bottom - self->top >= ROOM_FOR_TWO_LINES;
  int middle = (self->top + self->bottom) / 2;
  WaveBox name = wave_name_line (middle - (two_lines ? WAVE_LINE_HEIGHT / 2 : 0));
  WaveBox below = wave_name_line (middle + WAVE_LINE_HEIGHT / 2);

  if (heading)
    wave_canvas_mark (canvas, row->look.collapsed ? WAVE_MARK_RIGHT : WAVE_MARK_DOWN, name.left + 4.5, middle,
                      palette->dim_text);
  name.left = below.left = name.left + (heading ? HEADING_INDENT : row->look.in_group ? GROUP_INDENT : 0);
  for (int i = 0; i < self->n_ticks; i++) {
    int y = self->ticks[i].y,
        x = write_at_right (canvas, wave_name_line (y), self->ticks[i].text, palette->dim_text);
    make_way (&name, x, y);
    make_way (&below, x, y);
    g_free (self->ticks[i].text);
  }
  self->n_ticks = 0;
  if (two_lines)
    wave_canvas_text (canvas, below, WAVE_TEXT_LEFT, value, palette->accent);
  else
    make_way (&name, write_at_right (canvas, name, value, palette->accent), middle);
  wave_canvas_text (canvas, name, WAVE_TEXT_LEFT, row->name,
                    heading ? wave_lane_colour (self, palette->text) : palette->text);
}
