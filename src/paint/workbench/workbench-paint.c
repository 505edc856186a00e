/* Where the lanes lie, their panels, and the ruler. */
#include "base/i18n.h"
#include "paint/picture.h"
#include "paint/workbench/workbench-lane.h"

#include <math.h>

enum { FACTS_WIDTH = 196, NAMES_WIDTH = 72, VERDICT_WIDTH = 150, PAD = 10, GRIP = 7, LINE = 17, FONT = 12 };

enum { PLOT_LEFT = FACTS_WIDTH + NAMES_WIDTH, LEAST_TICK_GAP = 70 };

/* Of an exported picture. */
enum { CELL_PIXELS = 12, LEAST_PLOT = 900, WIDEST_PLOT = 8000, ROOMY_LANE = 140 };

double
workbench_plot_width (const WorkbenchScene *scene)
{
  return fmax (scene->width - PLOT_LEFT - VERDICT_WIDTH, 1);
}

double
workbench_time_at (const WorkbenchScene *scene, double x)
{
  return scene->start + (x - PLOT_LEFT) * scene->scale;
}

void
workbench_extent (const WorkbenchScene *scene, double *from, double *to)
{
  *from = -WORKBENCH_BIT_TIME / 2;
  *to = workbench_duration (scene->bench, scene->codes) + WORKBENCH_BIT_TIME / 2;
}

static int
count_codes (unsigned codes)
{
  return __builtin_popcount (codes);
}

WorkbenchScene
workbench_scene_whole (const Workbench *bench, unsigned codes)
{
  WorkbenchScene scene = { bench, codes, .height = WORKBENCH_RULER_HEIGHT + ROOMY_LANE * count_codes (codes),
                           .chosen_cell = -1 };
  double end, shortest = INFINITY;

  for (Code code = 0; code < N_CODES; code++)
    shortest = codes >> code & 1 ? fmin (shortest, bench->strips[code].cell_time) : shortest;
  workbench_extent (&scene, &scene.start, &end);
  scene.width = PLOT_LEFT + VERDICT_WIDTH
                + round (fmin (fmax ((end - scene.start) / shortest * CELL_PIXELS, LEAST_PLOT), WIDEST_PLOT));
  scene.scale = (end - scene.start) / workbench_plot_width (&scene);
  return scene;
}

/* The rows grow with the lane up to twice their size, and the signal takes the rest. */
static void
place_lane (LanePen *pen, Code code)
{
  static const double heights[STRIP_SIGNAL] = { 15, 14, 20, 12, 10 };
  const WorkbenchScene *scene = pen->scene;
  double height = (scene->height - WORKBENCH_RULER_HEIGHT) / count_codes (scene->codes);
  double growth = fmin (sqrt (height / WORKBENCH_LANE_HEIGHT), 2);
  int above = count_codes (scene->codes & ((1U << code) - 1));

  pen->strip = &scene->bench->strips[code];
  pen->top = round (WORKBENCH_RULER_HEIGHT + above * height);
  pen->bottom = round (WORKBENCH_RULER_HEIGHT + (above + 1) * height);
  pen->rows[0] = pen->top + 4;
  for (int row = 0; row < STRIP_SIGNAL; row++)
    pen->rows[row + 1] = pen->rows[row] + round (heights[row] * growth);
  pen->rows[N_STRIP_ROWS] = pen->bottom - 2;
}

static int
pulse_near (const WorkbenchScene *scene, const Strip *strip, double time)
{
  guint next = strip_find_change (strip, time);
  double nearest = fmax (GRIP * scene->scale, strip->cell_time / 2);
  int cell = -1;

  for (guint i = MAX (next, 1) - 1; i < MIN (next + 1, strip->changes->len); i++)
    if (fabs (strip_change (strip, i)->time - time) <= nearest) {
      nearest = fabs (strip_change (strip, i)->time - time);
      cell = strip_change (strip, i)->cell;
    }
  return cell;
}

bool
workbench_spot_at (const WorkbenchScene *scene, double x, double y, WorkbenchSpot *spot)
{
  LanePen pen = { .scene = scene };
  double time = workbench_time_at (scene, x);

  for (Code code = 0; code < N_CODES; code++) {
    place_lane (&pen, code);
    if (!(scene->codes >> code & 1) || y < pen.top || y >= pen.bottom)
      continue;
    *spot = (WorkbenchSpot){ code, -1, -1 };
    if (x < PLOT_LEFT || x >= scene->width - VERDICT_WIDTH)
      return true;
    if (time >= 0 && time / pen.strip->cell_time < pen.strip->n_cells)
      spot->cell = (int) (time / pen.strip->cell_time);
    spot->flips = spot->cell >= 0 && y >= pen.rows[STRIP_CELLS] && y < pen.rows[STRIP_CURRENT];
    spot->pulse = y >= pen.rows[STRIP_CURRENT] ? pulse_near (scene, pen.strip, time) : -1;
    return true;
  }
  return false;
}

static char *
format_time (double time)
{
  return quantity_format_time ((SimTime) round (time), 3);
}

static void
describe_change (GString *text, const Strip *strip, const FluxChange *change)
{
  double shift = strip->shifts[change->cell], error = change->peak - strip_change_time (strip, change->cell);
  g_autofree char *distance = g_strdup_printf (_ ("%.1f ns"), fabs (error) / 1e3);
  g_autofree char *margin = format_time (strip->cell_time / 2);

  if (shift != 0)
    g_string_append_printf (text, _ (" Shifted by %+.0f%% of a cell."), 100 * shift);
  if (change->lost)
    g_string_append (text, _ (" Its pulse is swamped by its neighbours, and is not detected."));
  else
    g_string_append_printf (text,
                            error < 0 ? _ (" It peaks %s early, and the window allows %s.")
                                      : _ (" It peaks %s late, and the window allows %s."),
                            distance, margin);
}

char *
workbench_describe (const Workbench *bench, Code code, int cell)
{
  const Strip *strip = &bench->strips[code];
  GString *text = g_string_new (NULL);

  g_string_printf (text,
                   !strip_has_clocks (strip) ? _ ("%s, cell %d: %d.")
                   : cell % 2 == 0           ? _ ("%s, clock cell %d: %d.")
                                             : _ ("%s, data cell %d: %d."),
                   code_titles[code], cell, strip->cells[cell]);
  if (strip->cells[cell] != strip->encoded[cell])
    g_string_append (text, _ (" Flipped."));
  for (guint i = 0; i < strip->changes->len; i++)
    if (strip_change (strip, i)->cell == cell)
      describe_change (text, strip, strip_change (strip, i));
  if (strip->read_cells[cell] != strip->cells[cell])
    g_string_append_printf (text, _ (" It reads as %d."), strip->read_cells[cell]);
  for (guint i = 0; i < strip->violations->len; i++) {
    const Violation *violation = &g_array_index (strip->violations, Violation, i);
    if (cell < violation->first || cell > violation->last)
      continue;
    g_autofree char *sentence = strip_explain (strip, violation);
    g_string_append_printf (text, " %s", sentence);
  }
  return g_string_free (text, FALSE);
}

static double
line_middle (const LanePen *pen, int line)
{
  return pen->top + 13 + line * LINE;
}

/* A name on the left and its value, which this frees, on the right. */
static void
write_pair (const LanePen *pen, double left, double right, int line, const char *name, char *value, Colour colour)
{
  lane_pen_write (pen, name, left, line_middle (pen, line), 0, INFINITY, pen->palette->dim_text);
  lane_pen_write (pen, value, right, line_middle (pen, line), 1, INFINITY, colour);
  g_free (value);
}

static void
paint_facts (const LanePen *pen)
{
  const Strip *strip = pen->strip;
  const Colour ink = pen->palette->text;
  double right = FACTS_WIDTH - PAD, cell_ns = strip->cell_time / 1e3,
         closest = strip->rules.closest_cells * cell_ns;
  double bar = (right - PAD) * strip_density (strip) / strip_density (&pen->scene->bench->strips[CODE_RLL27]);

  lane_pen_font (pen, FONT + 3, true);
  lane_pen_write (pen, code_titles[strip->code], PAD, line_middle (pen, 0), 0, INFINITY, ink);
  lane_pen_font (pen, FONT, false);
  write_pair (pen, PAD, right, 0, "", quantity_format (PS_PER_SECOND / strip->bit_time, UNIT_BIT_RATE, 3), ink);
  write_pair (pen, PAD, right, 1, _ ("Flux changes a bit"), g_strdup_printf ("%.2f", strip_changes_per_bit (strip)),
              ink);
  write_pair (pen, PAD, right, 2, _ ("Spacing"),
              strip->code == CODE_NRZ
                ? g_strdup_printf (_ ("%.0f ns or more"), closest)
                : g_strdup_printf (_ ("%.0f to %.0f ns"), closest, strip->rules.furthest_cells * cell_ns),
              ink);
  write_pair (pen, PAD, right, 3, _ ("Window"), format_time (strip->cell_time), ink);
  write_pair (pen, PAD, right, 4, _ ("Worst peak shift"),
              g_strdup_printf (_ ("%.0f ns"), strip_worst_peak_shift (strip) / 1e3), ink);
  lane_pen_fill (pen, PAD - 3, line_middle (pen, 5) - 8, PAD + bar + 3, line_middle (pen, 5) + 8,
                 colour_fade (pen->palette->accent, 0.18));
  write_pair (pen, PAD, right, 5, _ ("Bits in equal length"), g_strdup_printf ("%.3g×", strip_density (strip)),
              ink);
}

/* The name of the cells of FM and MFM is the key to their colours. */
static void
paint_row_names (const LanePen *pen)
{
  static const char *const row_names[N_STRIP_ROWS] = { N_ ("bytes"),   N_ ("bits"), N_ ("cells"),
                                                       N_ ("current"), N_ ("flux"), N_ ("head") };

  lane_pen_font (pen, FONT - 1, false);
  for (int row = 0; row < N_STRIP_ROWS; row++) {
    double middle =
      (pen->rows[row] + pen->rows[row + 1]) / 2 - (row == STRIP_CELLS || row == STRIP_CURRENT ? 2 : 0);
    if (row == STRIP_CELLS && strip_has_clocks (pen->strip)) {
      lane_pen_write (pen, _ ("clock"), FACTS_WIDTH + 6, middle, 0, INFINITY, pen->palette->hues[HUE_CLOCK]);
      lane_pen_write (pen, _ ("data"), PLOT_LEFT - 6, middle, 1, INFINITY, pen->palette->hues[HUE_DATA]);
    } else {
      lane_pen_write (pen, _ (row_names[row]), PLOT_LEFT - 6, middle, 1, INFINITY, pen->palette->dim_text);
    }
  }
}

static void
paint_verdict (const LanePen *pen)
{
  const Strip *strip = pen->strip;
  const Palette *palette = pen->palette;
  double left = pen->right + PAD, right = pen->scene->width - PAD;
  guint16 crc = pen->scene->bench->crc;
  guint n_bits = (guint) strip->n_wrong_bits, n_broken = strip->violations->len;
  bool passes = strip->crc_read == strip->crc_computed;
  g_autofree char *bits = g_strdup_printf (ngettext ("%u bit wrong", "%u bits wrong", n_bits), n_bits);
  g_autofree char *rules = g_strdup_printf (ngettext ("%u rule broken", "%u rules broken", n_broken), n_broken);

  lane_pen_font (pen, FONT + 1, true);
  lane_pen_write (pen, n_bits > 0 ? bits : _ ("All bits right"), left, line_middle (pen, 0), 0, INFINITY,
                  n_bits > 0 ? palette->bad : palette->good);
  lane_pen_font (pen, FONT, true);
  lane_pen_write (pen, passes ? _ ("CRC passes") : _ ("CRC fails"), left, line_middle (pen, 2), 0, INFINITY,
                  passes ? palette->text : palette->bad);
  lane_pen_font (pen, FONT, false);
  lane_pen_write (pen,
                  n_broken > 0              ? rules
                  : strip->code == CODE_NRZ ? _ ("No rules to break")
                                            : _ ("No rule broken"),
                  left, line_middle (pen, 1), 0, INFINITY, n_broken > 0 ? palette->bad : palette->dim_text);
  write_pair (pen, left, right, 3, _ ("written"), g_strdup_printf ("%04X", crc), palette->text);
  write_pair (pen, left, right, 4, _ ("read"), g_strdup_printf ("%04X", strip->crc_read),
              strip->crc_read == crc ? palette->text : palette->bad);
  write_pair (pen, left, right, 5, _ ("computed"), g_strdup_printf ("%04X", strip->crc_computed),
              strip->crc_computed == crc ? palette->text : palette->bad);
}

static void
paint_ruler (const LanePen *pen)
{
  const WorkbenchScene *scene = pen->scene;
  double least = LEAST_TICK_GAP * scene->scale, step = pow (10, floor (log10 (least))),
         middle = WORKBENCH_RULER_HEIGHT / 2.0;
  g_autofree char *pw50 = format_time (scene->bench->pw50);
  g_autofree char *setting = g_strdup_printf (
    scene->bench->same_density ? _ ("Same flux density, PW50 %s") : _ ("Same bit rate, PW50 %s"), pw50);

  step *= 2 * step >= least ? 2 : 5 * step >= least ? 5 : 10;
  lane_pen_font (pen, FONT, false);
  lane_pen_write (pen, setting, PAD, middle, 0, INFINITY, pen->palette->text);
  lane_pen_write (pen, _ ("Read back"), pen->right + PAD, middle, 0, INFINITY, pen->palette->text);
  for (int tick = (int) fmax (ceil (scene->start / step), 0); lane_pen_x (pen, tick * step) < pen->right; tick++) {
    double x = lane_pen_x (pen, tick * step);
    g_autofree char *label = quantity_format_time ((SimTime) round (tick * step), 7);
    lane_pen_fill (pen, x, middle - 4, x + 1, WORKBENCH_RULER_HEIGHT, pen->palette->dim_text);
    lane_pen_write (pen, label, x + 4, middle, 0, pen->right - x - 4, pen->palette->dim_text);
  }
}

void
workbench_paint (cairo_t *cr, const WorkbenchScene *scene, const Palette *palette)
{
  g_autoptr (PangoLayout) text = pango_cairo_create_layout (cr);
  LanePen pen = { cr, palette, text, scene, PLOT_LEFT, PLOT_LEFT + workbench_plot_width (scene) };

  lane_pen_fill (&pen, 0, 0, scene->width, scene->height, palette->panel);
  lane_pen_fill (&pen, FACTS_WIDTH, WORKBENCH_RULER_HEIGHT, pen.right, scene->height, palette->background);
  paint_ruler (&pen);
  for (Code code = 0; code < N_CODES; code++) {
    if (!(scene->codes >> code & 1))
      continue;
    place_lane (&pen, code);
    lane_pen_fill (&pen, 0, pen.top, scene->width, pen.top + 1, colour_fade (palette->text, 0.3));
    lane_pen_plot (&pen);
    paint_facts (&pen);
    paint_row_names (&pen);
    paint_verdict (&pen);
  }
}

typedef struct {
  WorkbenchScene scene;
  const Palette *palette;
} Picture;

static void
paint_picture (cairo_t *cr, const void *data)
{
  const Picture *picture = data;

  workbench_paint (cr, &picture->scene, picture->palette);
}

bool
workbench_export (const WorkbenchScene *scene, const Palette *palette, double scale, const char *path,
                  GError **error)
{
  Picture picture = { *scene, palette };

  picture.scene.chosen_cell = -1;
  return picture_write (path, scene->width, scene->height, scale, paint_picture, &picture, error);
}
