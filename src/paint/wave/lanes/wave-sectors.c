/* The row of numbered sectors. A mark and hatching tell their status as well as colour does. */
#include "base/i18n.h"
#include "paint/sector-text.h"
#include "paint/wave/lanes/wave-painters.h"

enum { PREVIEW_LENGTH = 40, ROOM_FOR_WORDS = 90, ROOM_FOR_NUMBER = 9 };

static char *
sector_name (const Sector *sector, bool marked)
{
  static const char *const marks[] = {
    [SECTOR_GOOD] = "✓", [SECTOR_CORRECTED] = "≈", [SECTOR_BAD] = "✗", [SECTOR_NO_DATA] = "∅", [SECTOR_CUT] = "…",
  };
  g_autofree char *number = sector->header_ok ? g_strdup_printf ("%d", sector->address.number) : g_strdup ("?");

  return g_strjoin (" ", number, marked ? marks[sector->status] : NULL, NULL);
}

/* Writes the fullest description that fits. */
static void
label_sector (WaveCanvas *canvas, WaveBox box, const Sector *sector, bool repeat)
{
  Colour colour = canvas->palette->text;
  g_autofree char *number = sector_name (sector, false);
  g_autofree char *brief = sector_name (sector, true);

  if (box.right - box.left >= ROOM_FOR_WORDS) {
    /* Translators: a sector's number and its status. */
    g_autofree char *words = g_strdup_printf (repeat ? _ ("Sector %s again: %s") : _ ("Sector %s: %s"), number,
                                              sector_status_label (sector->status));
    g_autofree char *preview = sector->data_ok ? sector_text_payload (sector, PREVIEW_LENGTH) : NULL;
    g_autofree char *remedy = sector_text_remedy (sector);
    g_autofree char *full = g_strjoin ("    ", words, remedy != NULL ? remedy : preview, NULL);
    if (wave_canvas_label (canvas, box, full, colour) || wave_canvas_label (canvas, box, words, colour))
      return;
  }
  g_autofree char *again = repeat ? g_strconcat ("↻", brief, NULL) : NULL;
  if ((!repeat || !wave_canvas_label (canvas, box, again, colour))
      && !wave_canvas_label (canvas, box, brief, colour))
    wave_canvas_label (canvas, box, number, colour);
}

static void
label_header (WaveCanvas *canvas, WaveBox box, const Sector *sector)
{
  g_autofree char *address = sector_text_address (&sector->address);
  g_autofree char *text =
    sector->header_ok ? g_strdup_printf (_ ("Header %s"), address) : g_strdup (_ ("Bad header"));

  if (!wave_canvas_label (canvas, box, text, canvas->palette->text))
    wave_canvas_label (canvas, box, _ ("ID"), canvas->palette->text);
}

static void
paint_sector (WaveCanvas *canvas, const WaveScene *scene, guint index, WaveBox box)
{
  const Sector *sector = scene->sectors->pdata[index];
  Colour colour = sector_colour (canvas->palette, sector->status);
  WaveBox header = box, data = box;

  if (sector->data_time > 0)
    header.right = data.left =
      MAX (wave_viewport_column (canvas->viewport, sector->data_time, canvas->n_columns), box.left);
  wave_canvas_fill (canvas, box, colour_fade (colour, 0.16));
  wave_canvas_fill (canvas, header, colour_fade (colour, 0.28));
  if (sector_has_failed (sector))
    wave_canvas_hatch (canvas, box, colour_fade (colour, 0.3));
  wave_canvas_outline (canvas, box, colour);
  if (header.right - header.left >= ROOM_FOR_NUMBER && sector->data_time > 0)
    label_header (canvas, header, sector);
  if (data.right - data.left >= ROOM_FOR_NUMBER)
    label_sector (canvas, data, sector, wave_layout_is_repeat (scene, index));
}

/* Too small for words. */
static void
paint_block (WaveCanvas *canvas, const WaveScene *scene, guint index, WaveBox box)
{
  const Sector *sector = scene->sectors->pdata[index];
  Colour colour = sector_colour (canvas->palette, sector->status);
  bool failed = sector_has_failed (sector);
  g_autofree char *number =
    box.right - box.left >= ROOM_FOR_NUMBER ? sector_name (sector, sector->status != SECTOR_GOOD) : NULL;

  if (failed)
    box = (WaveBox){ box.left, box.top - 2, box.right, box.bottom + 2 };
  wave_canvas_fill (canvas, box, failed ? colour : colour_mix (canvas->palette->background, colour, 0.25));
  if (number != NULL)
    wave_canvas_label (canvas, box, number, failed ? canvas->palette->background : canvas->palette->dim_text);
}

static int
gravity (const Sector *sector)
{
  return sector_has_failed (sector) ? 2 : sector->status != SECTOR_GOOD;
}

static void
paint_each (WaveCanvas *canvas, const WaveScene *scene, WaveViewport viewport, int top, int bottom,
            void (*paint) (WaveCanvas *, const WaveScene *, guint, WaveBox))
{
  int painted_to = -1, painted_gravity = 0;

  for (guint i = wave_layout_first_sector (scene, viewport.start);
       scene->sectors != NULL && i < scene->sectors->len; i++) {
    const Sector *sector = scene->sectors->pdata[i];
    int left = wave_viewport_column (viewport, sector->time, canvas->n_columns);
    int right = wave_viewport_column (viewport, sector->end_time, canvas->n_columns) + 1;

    if (left == canvas->n_columns)
      break;
    /* Where sectors share a column, one that failed must not hide behind a better one. */
    if (right <= painted_to && gravity (sector) <= painted_gravity)
      continue;
    if (gravity (sector) == 0 || gravity (sector) < painted_gravity)
      left = MAX (left, painted_to);
    paint (canvas, scene, i, (WaveBox){ left, top, MAX (right, left + 1), bottom });
    painted_to = right;
    painted_gravity = gravity (sector);
  }
}

/* A hollow box with a broken outline. */
static void
paint_missing (WaveCanvas *canvas, const MissingPlace *missing, WaveViewport viewport, int top, int bottom)
{
  Colour colour = canvas->palette->bad;
  int left = wave_viewport_column (viewport, missing->from, canvas->n_columns);
  int right = wave_viewport_column (viewport, missing->to, canvas->n_columns) + 1;
  WaveBox box = { left, top, right, bottom };

  if (left == canvas->n_columns || right == 0)
    return;
  wave_canvas_dashes (canvas, (WaveBox){ left, top, right, top + 1 }, colour);
  wave_canvas_dashes (canvas, (WaveBox){ left, bottom - 1, right, bottom }, colour);
  wave_canvas_dashes (canvas, (WaveBox){ left, top, left + 1, bottom }, colour);
  wave_canvas_dashes (canvas, (WaveBox){ right - 1, top, right, bottom }, colour);

  g_autofree char *words = g_strdup_printf (_ ("Sector %d: missing"), missing->address.number);
  g_autofree char *brief = g_strdup_printf ("%d ?", missing->address.number);
  if (!wave_canvas_label (canvas, box, words, colour))
    wave_canvas_label (canvas, box, brief, colour);
}

/* A sector with a bad header already stands for the one that is missing in its place. */
static void
paint_all_missing (WaveCanvas *canvas, const WaveScene *scene, WaveViewport viewport, int top, int bottom)
{
  for (guint i = 0; scene->missing != NULL && i < scene->missing->len; i++) {
    MissingPlace missing = g_array_index (scene->missing, MissingPlace, i);
    const Sector *stray = wave_layout_sector_at (scene, missing.from + (missing.to - missing.from) / 2);

    if (stray == NULL)
      paint_missing (canvas, &missing, viewport, top, bottom);
  }
}

void
wave_paint_sectors (WaveCanvas *canvas, const WaveScene *scene, int top, int bottom)
{
  paint_each (canvas, scene, canvas->viewport, top, bottom, paint_sector);
  paint_all_missing (canvas, scene, canvas->viewport, top, bottom);
}

void
wave_paint_sector_blocks (WaveCanvas *canvas, const WaveScene *scene, WaveViewport viewport, int top, int bottom)
{
  paint_each (canvas, scene, viewport, top, bottom, paint_block);
  paint_all_missing (canvas, scene, viewport, top, bottom);
}
