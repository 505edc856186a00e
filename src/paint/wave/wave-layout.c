#include "paint/wave/wave-layout.h"

#include "base/i18n.h"
#include "paint/sector-text.h"

#include <string.h>

enum { PLAIN_HEIGHT = 22, CURVE_HEIGHT = 58, POINTS_HEIGHT = 84, PHASE_HEIGHT = 124, MOST_STRETCH = 300 };

enum {
  FLAG_CHARACTER = 8,
  FLAG_PADDING = 10,
  WIDEST_FLAG = 140,
  PREVIEW_LENGTH = 40,
  MOST_SECTORS_IN_A_TURN = 256
};

int
wave_layout_plot_width (const WaveScene *scene)
{
  return MAX (scene->width - WAVE_NAMES_WIDTH, 1);
}

/* A run that may yet find sectors has room for them from its start, so that the rows do not jump. */
static bool
has_sectors (const WaveScene *scene)
{
  if (scene->sectors == NULL)
    return false;
  return scene->sectors->len > 0
         || (scene->recording != NULL && scene->recorded < scene->duration
             && recording_find_role (scene->recording, NULL, ROLE_FIELDS) != NULL);
}

int
wave_layout_rows_top (const WaveScene *scene)
{
  return WAVE_RULER_HEIGHT + (has_sectors (scene) ? WAVE_SECTORS_HEIGHT : 0);
}

int
wave_layout_rows_bottom (const WaveScene *scene)
{
  return scene->height - (scene->duration > 0 ? WAVE_OVERVIEW_HEIGHT : 0);
}

static int
least_height (const WaveRow *row)
{
  if (row->look.height > 0)
    return CLAMP (row->look.height, WAVE_ROW_LOWEST, WAVE_ROW_TALLEST);
  if (row->kind != WAVE_ROW_ANALOG)
    return PLAIN_HEIGHT;
  if (wave_row_role (row) == ROLE_PHASE_ERROR)
    return PHASE_HEIGHT;
  if (wave_row_role (row) == ROLE_AGC_GAIN || wave_row_role (row) == ROLE_QUALIFIED
      || trace_kind (wave_row_signal (row)->trace) == TRACE_POINTS)
    return POINTS_HEIGHT;
  return CURVE_HEIGHT;
}

static bool
stretches (const WaveRow *row, int height)
{
  return height > 0 && row->kind == WAVE_ROW_ANALOG && row->look.height == 0;
}

int *
wave_layout_row_edges (const WaveScene *scene)
{
  int *edges = g_new0 (int, scene->rows->len + 1), *heights = edges + 1;
  int spare = wave_layout_rows_bottom (scene) - wave_layout_rows_top (scene), n_stretching = 0;
  bool collapsed = false;

  for (guint i = 0; i < scene->rows->len; i++) {
    const WaveRow *row = scene->rows->pdata[i];
    bool heading = row->kind == WAVE_ROW_HEADING;

    collapsed = heading ? row->look.collapsed : collapsed;
    heights[i] = collapsed && !heading && row->look.in_group ? 0 : least_height (row);
    spare -= heights[i];
    n_stretching += stretches (row, heights[i]);
  }

  int stretch = n_stretching > 0 ? CLAMP (spare / n_stretching, 0, MOST_STRETCH) : 0;
  for (guint i = 0; i < scene->rows->len; i++)
    edges[i + 1] = edges[i] + heights[i] + (stretches (scene->rows->pdata[i], heights[i]) ? stretch : 0);
  return edges;
}

int
wave_layout_row_at (const WaveScene *scene, double y)
{
  g_autofree int *edges = wave_layout_row_edges (scene);
  double depth = y - wave_layout_rows_top (scene);

  for (guint i = 0; i < scene->rows->len && depth >= 0 && y < wave_layout_rows_bottom (scene); i++)
    if (depth + scene->scroll < edges[i + 1])
      return (int) i;
  return -1;
}

double
wave_layout_fraction_at (const WaveScene *scene, double x)
{
  return CLAMP ((x - WAVE_NAMES_WIDTH) / wave_layout_plot_width (scene), 0, 1);
}

WaveZone
wave_layout_zone_at (const WaveScene *scene, double x, double y)
{
  if (x < WAVE_NAMES_WIDTH)
    return WAVE_ZONE_NAMES;
  if (y >= wave_layout_rows_bottom (scene) && scene->duration > 0)
    return WAVE_ZONE_OVERVIEW;
  if (y < WAVE_RULER_HEIGHT)
    return WAVE_ZONE_RULER;
  return y < wave_layout_rows_top (scene) ? WAVE_ZONE_SECTORS : WAVE_ZONE_ROWS;
}

WaveViewport
wave_layout_overview (const WaveScene *scene)
{
  return (WaveViewport){ 0, MAX (scene->duration, 1) };
}

SimTime
wave_layout_overview_time (const WaveScene *scene, double x)
{
  return wave_viewport_time (wave_layout_overview (scene), wave_layout_fraction_at (scene, x));
}

int
wave_layout_column (const WaveScene *scene, SimTime time)
{
  int n_columns = wave_layout_plot_width (scene);

  if (time < scene->viewport.start || time > scene->viewport.start + scene->viewport.span)
    return -1;
  return MIN (wave_viewport_column (scene->viewport, time, n_columns), n_columns - 1);
}

/* The width is reckoned and not measured, so that it needs no font. */
bool
wave_layout_marker_flag (const WaveScene *scene, const WaveMarker *marker, int *left, int *right)
{
  int column = wave_layout_column (scene, marker->time), width = FLAG_PADDING;

  for (const char *c = marker->name; *c != '\0' && width < WIDEST_FLAG; c = g_utf8_find_next_char (c, NULL))
    width +=
      FLAG_CHARACTER * (g_unichar_iswide (g_utf8_get_char_validated (c, -1)) || *c == 'M' || *c == 'W' ? 2 : 1);
  *left = column + width <= wave_layout_plot_width (scene) ? column : column + 1 - width;
  *right = *left + width;
  return column >= 0;
}

int
wave_layout_marker_at (const WaveScene *scene, double x, double y)
{
  if (scene->markers == NULL || wave_layout_zone_at (scene, x, y) != WAVE_ZONE_RULER)
    return -1;
  for (int i = (int) scene->markers->len - 1, left, right; i >= 0; i--)
    if (wave_layout_marker_flag (scene, &g_array_index (scene->markers, WaveMarker, i), &left, &right)
        && x >= WAVE_NAMES_WIDTH + left && x < WAVE_NAMES_WIDTH + right)
      return i;
  return -1;
}

guint
wave_layout_first_sector (const WaveScene *scene, SimTime time)
{
  guint low = 0, high = scene->sectors != NULL ? scene->sectors->len : 0;

  while (low < high) {
    guint middle = low + (high - low) / 2;
    if (((const Sector *) scene->sectors->pdata[middle])->end_time < time)
      low = middle + 1;
    else
      high = middle;
  }
  return low;
}

bool
wave_layout_is_repeat (const WaveScene *scene, guint index)
{
  const Sector *sector = scene->sectors->pdata[index];

  for (guint back = 1; back <= MIN (index, MOST_SECTORS_IN_A_TURN) && sector->header_ok; back++) {
    const Sector *earlier = scene->sectors->pdata[index - back];
    if (earlier->header_ok && memcmp (&earlier->address, &sector->address, sizeof sector->address) == 0)
      return true;
  }
  return false;
}

static char *
describe_missing (const WaveScene *scene, SimTime time)
{
  for (guint i = 0; scene->missing != NULL && i < scene->missing->len; i++) {
    const MissingPlace *missing = &g_array_index (scene->missing, MissingPlace, i);
    if (time >= missing->from && time <= missing->to) {
      g_autofree char *address = sector_text_address (&missing->address);
      return g_strdup_printf (_ ("%s: missing"), address);
    }
  }
  return NULL;
}

const Sector *
wave_layout_sector_at (const WaveScene *scene, SimTime time)
{
  guint index = wave_layout_first_sector (scene, time);
  const Sector *sector =
    scene->sectors != NULL && index < scene->sectors->len ? scene->sectors->pdata[index] : NULL;

  return sector != NULL && sector->time <= time ? sector : NULL;
}

char *
wave_layout_describe_sector (const WaveScene *scene, SimTime time)
{
  const Sector *sector = wave_layout_sector_at (scene, time);

  if (sector == NULL)
    return describe_missing (scene, time);

  g_autofree char *address =
    sector->header_ok ? sector_text_address (&sector->address) : g_strdup (_ ("Bad header"));
  g_autofree char *preview = sector_text_payload (sector, PREVIEW_LENGTH);
  bool has_preview = sector->data_ok && *preview != '\0';
  g_autofree char *remedy = sector_text_remedy (sector);
  return g_strdup_printf (
    "%s: %s%s%s%s%s%s", address, sector_status_label (sector->status),
    wave_layout_is_repeat (scene, wave_layout_first_sector (scene, time)) ? _ (", seen before") : "",
    remedy != NULL ? "\n" : "", remedy != NULL ? remedy : "", has_preview ? "\n" : "", has_preview ? preview : "");
}

WaveRow *
wave_layout_ghost_row (const WaveScene *scene, const WaveRow *row)
{
  if (scene->ghost == NULL || row->kind == WAVE_ROW_STATES || row->kind == WAVE_ROW_HEADING)
    return NULL;

  g_autoptr (WaveRow) ghost = wave_row_carry_over (row, scene->ghost);
  return ghost != NULL && ghost->kind == row->kind ? g_steal_pointer (&ghost) : NULL;
}
