/* One code's rows, from its bytes down to the head's signal. */
#include "paint/workbench/workbench-lane.h"

#include "base/i18n.h"
#include "paint/font.h"

#include <math.h>

/* In pixels for each cell. */
#define NARROWEST_DRAWN 1.5
#define NARROWEST_RULED 4.0
#define NARROWEST_LETTERED 7.0

#define ROW_FONT 0.8 /* of the row's height */

enum { BRACKET = 5, LARGEST_FONT = 26 };

typedef struct {
  int first, end;
} Range;

void
lane_pen_font (const LanePen *pen, double size, bool bold)
{
  font_set (pen->text, "Sans", round (size), bold);
}

bool
lane_pen_write (const LanePen *pen, const char *text, double x, double middle, double align, double room,
                Colour colour)
{
  int width, height;

  pango_layout_set_text (pen->text, text, -1);
  pango_layout_get_pixel_size (pen->text, &width, &height);
  if (width > room)
    return false;
  colour_set (pen->cr, colour);
  cairo_move_to (pen->cr, round (x - align * width), round (middle - height / 2.0));
  pango_cairo_show_layout (pen->cr, pen->text);
  cairo_new_path (pen->cr);
  return true;
}

void
lane_pen_fill (const LanePen *pen, double left, double top, double right, double bottom, Colour colour)
{
  colour_set (pen->cr, colour);
  cairo_rectangle (pen->cr, round (left), round (top), fmax (round (right) - round (left), 1),
                   round (bottom) - round (top));
  cairo_fill (pen->cr);
}

double
lane_pen_x (const LanePen *pen, double time)
{
  return pen->left + (time - pen->scene->start) / pen->scene->scale;
}

static double
cell_x (const LanePen *pen, double cell)
{
  return lane_pen_x (pen, cell * pen->strip->cell_time);
}

static double
cell_width (const LanePen *pen)
{
  return pen->strip->cell_time / pen->scene->scale;
}

/* Which of `count` things, each of that duration, show. */
static Range
visible (const LanePen *pen, double duration, int count)
{
  return (Range){ (int) fmax (pen->scene->start / duration, 0),
                  (int) fmin (workbench_time_at (pen->scene, pen->right) / duration + 1, count) };
}

/* With one more on each side. */
static Range
visible_changes (const LanePen *pen)
{
  const Strip *strip = pen->strip;

  return (Range){ MAX ((int) strip_find_change (strip, pen->scene->start) - 1, 0),
                  (int) MIN (strip_find_change (strip, workbench_time_at (pen->scene, pen->right)) + 1,
                             strip->changes->len) };
}

static double
row_middle (const LanePen *pen, StripRow row)
{
  return (pen->rows[row] + pen->rows[row + 1]) / 2;
}

/* For digits that have `room` each. */
static void
set_row_font (const LanePen *pen, StripRow row, double room, bool bold)
{
  lane_pen_font (pen, fmin (fmin ((pen->rows[row + 1] - pen->rows[row]) * ROW_FONT, 1.35 * room), LARGEST_FONT),
                 bold);
}

static void
stroke (const LanePen *pen, Colour colour, double width)
{
  colour_set (pen->cr, colour);
  cairo_set_line_width (pen->cr, width);
  cairo_stroke (pen->cr);
}

static char *
name_byte (guint8 byte, bool with_letter)
{
  return with_letter && g_ascii_isprint (byte) ? g_strdup_printf ("%02X “%c”", byte, byte)
                                               : g_strdup_printf ("%02X", byte);
}

static void
paint_bytes (const LanePen *pen)
{
  const Workbench *bench = pen->scene->bench;
  const Palette *palette = pen->palette;
  double duration = 8 * pen->strip->bit_time, width = duration / pen->scene->scale;
  Range range = visible (pen, duration, bench->n_bytes);

  set_row_font (pen, STRIP_BYTES, INFINITY, true);
  for (int i = range.first; i < range.end; i++) {
    bool is_data = i < bench->n_data, is_wrong = bench->bytes[i] != pen->strip->read_bytes[i];
    double x = lane_pen_x (pen, i * duration), from = fmax (x, pen->left), to = fmin (x + width, pen->right);
    lane_pen_fill (pen, x + 1, pen->rows[STRIP_BYTES], x + width - 1, pen->rows[STRIP_BITS] - 1,
                   is_wrong ? palette->bad : colour_fade (palette->text, is_data ? 0.12 : 0.05));
    if (width < 2 * NARROWEST_LETTERED)
      continue;

    g_autofree char *written = name_byte (bench->bytes[i], is_data),
                    *read = name_byte (pen->strip->read_bytes[i], is_data),
                    *brief = name_byte (pen->strip->read_bytes[i], false);
    g_autofree char *both = is_wrong ? g_strdup_printf (_ ("%s reads as %s"), written, read) : g_strdup (written);
    g_autofree char *full = is_data ? g_strdup (both) : g_strdup_printf (_ ("CRC %s"), both);
    Colour ink = is_wrong ? palette->background : palette->text;
    if (!lane_pen_write (pen, full, (from + to) / 2, row_middle (pen, STRIP_BYTES), 0.5, to - from - 4, ink))
      lane_pen_write (pen, brief, (from + to) / 2, row_middle (pen, STRIP_BYTES), 0.5, to - from - 2, ink);
  }
}

static void
paint_bits (const LanePen *pen)
{
  const Strip *strip = pen->strip;
  double width = strip->bit_time / pen->scene->scale;
  Range range = visible (pen, strip->bit_time, 8 * pen->scene->bench->n_bytes);

  set_row_font (pen, STRIP_BITS, width, false);
  for (int i = range.first; i < range.end; i++) {
    bool bit = bit_of (strip->read_bytes, i), is_wrong = bit != bit_of (pen->scene->bench->bytes, i);
    double x = lane_pen_x (pen, i * strip->bit_time);
    if (is_wrong)
      lane_pen_fill (pen, x, pen->rows[STRIP_BITS], x + width, pen->rows[STRIP_CELLS] - 1, pen->palette->bad);
    if (width >= NARROWEST_LETTERED)
      lane_pen_write (pen, bit ? "1" : "0", x + width / 2, row_middle (pen, STRIP_BITS), 0.5, INFINITY,
                      is_wrong ? pen->palette->background : pen->palette->text);
  }
}

static void
paint_cells (const LanePen *pen)
{
  const Strip *strip = pen->strip;
  const Palette *palette = pen->palette;
  double width = cell_width (pen), top = pen->rows[STRIP_CELLS], bottom = pen->rows[STRIP_CURRENT] - BRACKET;
  double gap = width >= NARROWEST_RULED;
  Range range = visible (pen, strip->cell_time, strip->n_cells);

  lane_pen_font (pen, fmin (fmin ((bottom - top) * ROW_FONT, 1.35 * width), LARGEST_FONT), false);
  if (width < NARROWEST_DRAWN)
    lane_pen_fill (pen, cell_x (pen, range.first), top, cell_x (pen, range.end), bottom,
                   colour_fade (palette->hues[HUE_DATA], 0.3));
  for (int i = range.first; i < range.end; i++) {
    bool is_clock = strip_has_clocks (strip) && i % 2 == 0;
    bool is_flipped = strip->cells[i] != strip->encoded[i], is_set = strip->cells[i];
    if (width < NARROWEST_DRAWN && !is_flipped)
      continue;

    Colour hue = is_flipped ? palette->analog : palette->hues[is_clock ? HUE_CLOCK : HUE_DATA];
    double x = cell_x (pen, i), inset = is_clock ? 1 : 0;
    lane_pen_fill (pen, x + gap, top + inset, x + width, bottom - inset,
                   colour_mix (palette->background, hue,
                               is_set       ? 1
                               : is_flipped ? 0.5
                                            : 0.16));
    if (width >= NARROWEST_LETTERED)
      lane_pen_write (pen, is_set ? "1" : "0", x + (width + gap) / 2, (top + bottom) / 2, 0.5, INFINITY,
                      is_set ? palette->background : palette->text);
  }
}

static void
paint_brackets (const LanePen *pen)
{
  const Strip *strip = pen->strip;
  double bottom = pen->rows[STRIP_CURRENT] - 1.5, inset = round (fmin (cell_width (pen) / 4, 4));

  for (guint i = 0; i < strip->words->len && cell_width (pen) >= NARROWEST_DRAWN; i++) {
    const CellGroup *word = &g_array_index (strip->words, CellGroup, i);
    double left = round (cell_x (pen, word->first)) + inset + 0.5,
           right = round (cell_x (pen, word->first + word->length)) - inset + 0.5;
    if (right < pen->left || left > pen->right)
      continue;
    cairo_move_to (pen->cr, left, bottom - 3);
    cairo_line_to (pen->cr, left, bottom);
    cairo_line_to (pen->cr, right, bottom);
    cairo_line_to (pen->cr, right, bottom - 3);
  }
  stroke (pen, pen->palette->text, 1.5);
  for (guint i = 0; i < strip->violations->len; i++) {
    const Violation *violation = &g_array_index (strip->violations, Violation, i);
    double left = fmax (cell_x (pen, violation->first), pen->left),
           right = fmin (cell_x (pen, violation->last + 1), pen->right);
    if (left < right)
      lane_pen_fill (pen, left + 1, bottom - 3.5, right, bottom + 0.5, pen->palette->bad);
  }
}

/* The reader's windows, behind the signal. In NRZ they are half a cell off the cells. */
static void
paint_windows (const LanePen *pen)
{
  const Strip *strip = pen->strip;
  Range range = visible (pen, strip->cell_time, strip->n_cells);
  double width = cell_width (pen);

  for (int i = range.first; i < MIN (range.end + 1, strip->n_cells) && width >= NARROWEST_RULED; i++) {
    double middle = lane_pen_x (pen, strip_change_time (strip, i));
    if (i % 2 == 0)
      lane_pen_fill (pen, middle - width / 2, pen->rows[STRIP_SIGNAL], middle + width / 2, pen->rows[N_STRIP_ROWS],
                     colour_fade (pen->palette->text, 0.055));
  }
}

/* An arrow shows which way it is magnetised. */
static void
paint_domain (const LanePen *pen, double left, double right, int sign)
{
  double top = pen->rows[STRIP_FLUX], bottom = pen->rows[STRIP_SIGNAL] - 1, middle = (top + bottom) / 2;
  double x = (left + right) / 2, size = (bottom - top) * 0.3, half = fmin ((right - left) / 2 - 3, 3 * size);

  lane_pen_fill (pen, left, top, right, bottom,
                 colour_mix (pen->palette->background,
                             sign > 0 ? pen->palette->hues[HUE_NORTH] : pen->palette->text, sign > 0 ? 0.6 : 0.12));
  if (half < size)
    return;
  cairo_move_to (pen->cr, x - half, middle);
  cairo_line_to (pen->cr, x + half, middle);
  cairo_move_to (pen->cr, x + sign * (half - size), middle - size);
  cairo_line_to (pen->cr, x + sign * half, middle);
  cairo_line_to (pen->cr, x + sign * (half - size), middle + size);
  stroke (pen, pen->palette->text, 1);
}

static double
clamped_x (const LanePen *pen, double time)
{
  return fmin (fmax (lane_pen_x (pen, time), pen->left - 2), pen->right + 2);
}

static void
paint_writing (const LanePen *pen)
{
  const Strip *strip = pen->strip;
  Range range = visible_changes (pen);
  double high = pen->rows[STRIP_CURRENT] + 2.5, low = pen->rows[STRIP_FLUX] - 2.5;
  double start = clamped_x (pen, 0), end = clamped_x (pen, strip->n_cells * strip->cell_time);

  if (cell_width (pen) < NARROWEST_DRAWN) {
    lane_pen_fill (pen, start, high, end, low, colour_fade (pen->palette->text, 0.4));
    lane_pen_fill (pen, start, pen->rows[STRIP_FLUX], end, pen->rows[STRIP_SIGNAL] - 1,
                   colour_fade (pen->palette->hues[HUE_NORTH], 0.4));
    return;
  }

  /* The domains are those that end at each change, and the one after the last. */
  for (int pass = 0; pass < 2; pass++) {
    double from = start;
    for (int i = range.first; i <= range.end; i++) {
      double to = i < range.end ? clamped_x (pen, strip_change (strip, (guint) i)->time) : fmax (end, from);
      from = fmin (from, to);
      if (pass == 0 && to > from)
        paint_domain (pen, from, to, i % 2 == 1 ? 1 : -1);
      if (pass == 1) {
        cairo_line_to (pen->cr, round (from) + 0.5, i % 2 == 1 ? high : low);
        cairo_line_to (pen->cr, round (to) + 0.5, i % 2 == 1 ? high : low);
      }
      from = to;
    }
  }
  stroke (pen, pen->palette->text, 1.25);
}

static double
signal_y (const LanePen *pen, double value)
{
  return row_middle (pen, STRIP_SIGNAL) - value * ((pen->rows[N_STRIP_ROWS] - pen->rows[STRIP_SIGNAL]) / 2 - 2);
}

/* For pulses that are too many to draw: the span of the peaks in each column of pixels. */
static void
paint_envelope (const LanePen *pen)
{
  Range range = visible_changes (pen);

  for (int i = range.first; i < range.end;) {
    double x = floor (lane_pen_x (pen, strip_change (pen->strip, (guint) i)->time)), least = 0, most = 0;
    for (; i < range.end && lane_pen_x (pen, strip_change (pen->strip, (guint) i)->time) < x + 1; i++) {
      least = fmin (least, strip_change (pen->strip, (guint) i)->height);
      most = fmax (most, strip_change (pen->strip, (guint) i)->height);
    }
    lane_pen_fill (pen, x, signal_y (pen, most), x + 1, signal_y (pen, least), pen->palette->hues[HUE_DATA]);
  }
}

/* The line passes through every peak, however slim. */
static void
paint_signal (const LanePen *pen)
{
  const Strip *strip = pen->strip;
  Range range = visible_changes (pen);
  double end = fmin (lane_pen_x (pen, strip->n_cells * strip->cell_time + 2 * strip->pw50), pen->right);

  for (int column = 0, i = range.first; pen->left + column <= end; column++) {
    double x = pen->left + column, time = workbench_time_at (pen->scene, x);
    for (; i < range.end && strip_change (strip, (guint) i)->peak < time; i++) {
      const FluxChange *change = strip_change (strip, (guint) i);
      if (change->peak > time - pen->scene->scale)
        cairo_line_to (pen->cr, lane_pen_x (pen, change->peak), signal_y (pen, change->height));
    }
    cairo_line_to (pen->cr, x, signal_y (pen, strip_signal (strip, time)));
  }
  stroke (pen, pen->palette->hues[HUE_DATA], 1.5);
}

/* A line stands where the flux changes and a dot on the peak, so that what lies between them is the peak shift. */
static void
paint_peaks (const LanePen *pen)
{
  const Palette *palette = pen->palette;
  Range range = visible_changes (pen);
  double radius = fmin (fmax ((pen->rows[N_STRIP_ROWS] - pen->rows[STRIP_SIGNAL]) / 22, 2), 4);

  for (int i = range.first; i < range.end; i++) {
    const FluxChange *change = strip_change (pen->strip, (guint) i);
    bool is_shifted = pen->strip->shifts[change->cell] != 0;
    bool is_misread = change->lost || change->read_cell != change->cell;
    double x = clamped_x (pen, change->time), y = signal_y (pen, change->height);
    if (is_shifted) {
      double home = clamped_x (pen, strip_change_time (pen->strip, change->cell));
      lane_pen_fill (pen, fmin (x, home), pen->rows[STRIP_CURRENT], fmax (x, home), pen->rows[STRIP_SIGNAL],
                     colour_fade (palette->analog, 0.45));
      lane_pen_fill (pen, x - 1, pen->rows[STRIP_CURRENT], x + 1, pen->rows[N_STRIP_ROWS], palette->analog);
    }
    if (cell_width (pen) < (is_misread ? NARROWEST_DRAWN : NARROWEST_RULED))
      continue;
    lane_pen_fill (pen, x - 0.5, fmin (y, signal_y (pen, 0)), x + 0.5, fmax (y, signal_y (pen, 0)),
                   colour_fade (palette->text, 0.35));
    colour_set (pen->cr, is_misread ? palette->bad : palette->text);
    cairo_arc (pen->cr, lane_pen_x (pen, change->lost ? change->time : change->peak), y,
               is_misread ? 1.7 * radius : radius, 0, 2 * G_PI);
    if (change->lost)
      stroke (pen, palette->bad, 1.5);
    else
      cairo_fill (pen->cr);
  }
}

static void
paint_choice (const LanePen *pen)
{
  double left = round (cell_x (pen, pen->scene->chosen_cell)), width = fmax (round (cell_width (pen)), 2);

  if (left + width < pen->left || left > pen->right)
    return;
  cairo_rectangle (pen->cr, left, pen->rows[STRIP_CELLS] - 1, width + 1,
                   pen->rows[N_STRIP_ROWS] - pen->rows[STRIP_CELLS] + 1);
  stroke (pen, pen->palette->accent, 2);
}

void
lane_pen_plot (const LanePen *pen)
{
  cairo_save (pen->cr);
  cairo_rectangle (pen->cr, pen->left, pen->top, pen->right - pen->left, pen->bottom - pen->top);
  cairo_clip (pen->cr);
  cairo_set_line_join (pen->cr, CAIRO_LINE_JOIN_BEVEL);
  paint_windows (pen);
  paint_bytes (pen);
  paint_bits (pen);
  paint_cells (pen);
  paint_brackets (pen);
  paint_writing (pen);
  if (cell_width (pen) < NARROWEST_DRAWN)
    paint_envelope (pen);
  else
    paint_signal (pen);
  paint_peaks (pen);
  if (pen->scene->chosen_cell >= 0 && pen->scene->chosen_code == pen->strip->code)
    paint_choice (pen);
  cairo_restore (pen->cr);
}
