#include "paint/wave/canvas/wave-canvas.h"

#include <string.h>

enum { BASELINE_DROP = 4, LABEL_PADDING = 1, DASH = 4, DASH_PITCH = 7, SHORTEST_CAPTION = 2, LONGEST_TEXT = 200 };

void
wave_canvas_free (WaveCanvas *self)
{
  self->back_end->finish (self);
  g_free (self->starts);
  g_free (self->fine_starts);
  g_free (self);
}

static SimTime *
column_starts (WaveViewport viewport, int n_columns)
{
  SimTime *starts = g_new (SimTime, n_columns + 1);

  for (int column = 0; column <= n_columns; column++)
    starts[column] = wave_viewport_column_start (viewport, column, n_columns);
  return starts;
}

void
wave_canvas_set_recorded (WaveCanvas *self, SimTime recorded)
{
  self->n_recorded = MIN (wave_viewport_column (self->viewport, recorded, self->n_columns) + 1, self->n_columns);
}

void
wave_canvas_set_view (WaveCanvas *self, WaveViewport viewport, int n_columns, SimTime recorded)
{
  self->viewport = viewport;
  self->n_columns = n_columns;
  wave_canvas_set_recorded (self, recorded);
  self->starts = column_starts (viewport, n_columns);
  self->fine_starts = self->scale > 1 ? column_starts (viewport, n_columns * self->scale)
                                      : g_memdup2 (self->starts, (n_columns + 1) * sizeof (SimTime));
}

size_t *
wave_canvas_count_entries (const WaveCanvas *self, const Trace *trace)
{
  size_t *counts = g_new (size_t, self->n_columns + 1);

  trace_count_roughly (trace, self->starts, self->n_columns + 1, counts);
  return counts;
}

/* False if nothing is left of it. */
static bool
clip_box (const WaveCanvas *self, WaveBox *box)
{
  *box = (WaveBox){ MAX (box->left, self->clip.left), MAX (box->top, self->clip.top),
                    MIN (box->right, self->clip.right), MIN (box->bottom, self->clip.bottom) };
  return box->left < box->right && box->top < box->bottom;
}

void
wave_canvas_fill (WaveCanvas *self, WaveBox box, Colour colour)
{
  if (clip_box (self, &box))
    self->back_end->fill (self, box, colour);
}

void
wave_canvas_hatch (WaveCanvas *self, WaveBox box, Colour colour)
{
  if (clip_box (self, &box))
    self->back_end->hatch (self, box, colour);
}

void
wave_canvas_outline (WaveCanvas *self, WaveBox box, Colour colour)
{
  wave_canvas_fill (self, (WaveBox){ box.left, box.top, box.right, box.top + 1 }, colour);
  wave_canvas_fill (self, (WaveBox){ box.left, box.bottom - 1, box.right, box.bottom }, colour);
  wave_canvas_fill (self, (WaveBox){ box.left, box.top + 1, box.left + 1, box.bottom - 1 }, colour);
  wave_canvas_fill (self, (WaveBox){ box.right - 1, box.top + 1, box.right, box.bottom - 1 }, colour);
}

void
wave_canvas_dashes (WaveCanvas *self, WaveBox box, Colour colour)
{
  if (box.bottom - box.top == 1)
    for (int x = box.left; x < box.right; x += DASH_PITCH)
      wave_canvas_fill (self, (WaveBox){ x, box.top, MIN (x + DASH, box.right), box.bottom }, colour);
  else
    for (int y = box.top; y < box.bottom; y += DASH_PITCH)
      wave_canvas_fill (self, (WaveBox){ box.left, y, box.right, MIN (y + DASH, box.bottom) }, colour);
}

void
wave_canvas_stripes (WaveCanvas *self, int top, int bottom, const guint8 *choices, const Colour *inks, int n_inks)
{
  WaveBox box = { 0, top, self->n_columns, bottom };

  g_assert (n_inks <= WAVE_MOST_INKS);
  if (clip_box (self, &box))
    self->back_end->stripes (self, box, choices, inks, n_inks);
}

void
wave_canvas_ribbon (WaveCanvas *self, const WaveReach *reaches, Colour colour)
{
  WaveBox box = { 0, self->clip.top, self->n_recorded, self->clip.bottom };

  if (clip_box (self, &box))
    self->back_end->ribbon (self, box, reaches, colour);
}

void
wave_canvas_specks (WaveCanvas *self, int column, const float *heights, int n, Colour colour)
{
  if (column >= self->clip.left && column < self->clip.right)
    self->back_end->specks (self, column, heights, n, colour);
}

void
wave_canvas_mark (WaveCanvas *self, WaveMark mark, double x, double y, Colour colour)
{
  if (y > self->clip.top - WAVE_MARK_REACH && y < self->clip.bottom + WAVE_MARK_REACH)
    self->back_end->mark (self, mark, x, y, colour);
}

/* The start and end of valid text, around an ellipsis. */
static char *
abridge (const char *text, long n_kept, bool keep_end)
{
  long n_last = keep_end ? n_kept / 2 : 0;
  const char *cut = g_utf8_offset_to_pointer (text, n_kept - n_last);

  return g_strdup_printf ("%.*s…%s", (int) (cut - text), text,
                          g_utf8_offset_to_pointer (text + strlen (text), -n_last));
}

/* NULL if not even `fewest` characters fit. */
static char *
shorten (WaveCanvas *self, const char *text, int room, long fewest, bool keep_end)
{
  g_autofree char *valid = g_utf8_make_valid (text, -1);
  long length = g_utf8_strlen (valid, -1), low = fewest, high = MIN (length, LONGEST_TEXT);
  char *best = NULL;

  while (low < high) {
    long middle = (low + high) / 2;
    g_autofree char *trial = abridge (valid, middle, keep_end);
    if (wave_canvas_measure (self, trial) > room) {
      high = middle;
    } else {
      g_free (best);
      best = g_steal_pointer (&trial);
      low = middle + 1;
    }
  }
  return best;
}

/* Text that is too long to be worth laying out is said to be wider than any box, so it is never written whole. */
int
wave_canvas_measure (WaveCanvas *self, const char *text)
{
  if (strnlen (text, LONGEST_TEXT * 8) == LONGEST_TEXT * 8)
    return G_MAXSHORT;
  return self->back_end->measure (self, text);
}

static void
write_at (WaveCanvas *self, WaveBox box, int x, const char *text, Colour colour)
{
  self->back_end->write (self, x, (box.top + box.bottom + 1) / 2 + BASELINE_DROP, text, colour);
}

void
wave_canvas_text (WaveCanvas *self, WaveBox box, WaveTextAlign align, const char *text, Colour colour)
{
  int room = box.right - box.left, spare = room - wave_canvas_measure (self, text);
  g_autofree char *shortened = spare < 0 ? shorten (self, text, room, 0, true) : NULL;

  if (shortened != NULL)
    wave_canvas_text (self, box, align, shortened, colour);
  else if (spare >= 0)
    write_at (self, box,
              box.left
                + (align == WAVE_TEXT_LEFT    ? 0
                   : align == WAVE_TEXT_RIGHT ? spare
                                              : spare / 2),
              text, colour);
}

bool
wave_canvas_label (WaveCanvas *self, WaveBox box, const char *text, Colour colour)
{
  int spare = box.right - box.left - wave_canvas_measure (self, text);

  if (spare >= LABEL_PADDING)
    write_at (self, box, box.left + spare / 2, text, colour);
  return spare >= LABEL_PADDING;
}

void
wave_canvas_caption (WaveCanvas *self, WaveBox box, const char *text, Colour colour)
{
  int room = box.right - box.left - 2 * LABEL_PADDING;

  if (wave_canvas_label (self, box, text, colour) || room < SHORTEST_CAPTION * WAVE_FONT_PIXELS)
    return;

  g_autofree char *shortened = shorten (self, text, room, SHORTEST_CAPTION, false);
  if (shortened != NULL)
    wave_canvas_label (self, box, shortened, colour);
}
