#include "paint/wave/wave-readout.h"

#include "base/i18n.h"
#include "paint/wave/time-axis.h"
#include "paint/wave/wave-marker-list.h"

#include <string.h>

#define GAP "    "

enum { DISTANCE_DIGITS = 6, ROUGH_DIGITS = 4 };

char *
wave_readout_time (SimTime time)
{
  SimTime resolution = 1;

  /* A double has too few digits for the end of a long run. */
  while (time != 0 && time % (resolution * 10) == 0 && resolution < MS (1000))
    resolution *= 10;
  return time_axis_format (time, resolution);
}

static void
append_distance (GString *text, SimTime distance, SimTime bit_time)
{
  g_autofree char *length = quantity_format_time (distance, DISTANCE_DIGITS);

  g_string_append_printf (text, "Δ %s" GAP, length);
  if (distance == 0)
    return;

  g_autofree char *frequency = quantity_format (1 / time_to_seconds (distance), UNIT_HERTZ, ROUGH_DIGITS);
  g_string_append_printf (text, "%s" GAP, frequency);
  if (bit_time > 0) {
    char cells[G_ASCII_DTOSTR_BUF_SIZE];
    double n_cells = (double) distance / (double) bit_time;
    g_ascii_formatd (cells, sizeof cells, n_cells < 100 ? "%.2f" : "%.1f", n_cells);
    g_string_append_printf (text, _ ("%s bit cells"), cells);
    g_string_append (text, GAP);
  }
}

/* To the pixel, and at least to the nanosecond. */
static char *
cursor_time (const WaveScene *scene, SimTime time)
{
  return time_axis_format (time, MIN (scene->viewport.span / wave_layout_plot_width (scene), NS (1)));
}

char *
wave_readout_cursors (const WaveScene *scene)
{
  if (scene->cursor == WAVE_NO_CURSOR)
    return g_strdup (_ ("Click for cursor A, Shift+click for B"));

  g_autofree char *first = cursor_time (scene, scene->cursor);
  if (scene->second_cursor == WAVE_NO_CURSOR)
    return g_strdup_printf ("A %s" GAP "%s", first, _ ("Shift+click for cursor B"));

  g_autofree char *second = cursor_time (scene, scene->second_cursor);
  GString *text = g_string_new (NULL);
  append_distance (text, ABS (scene->second_cursor - scene->cursor),
                   scene->recording != NULL ? recording_bit_time (scene->recording) : 0);
  g_string_append_printf (text, "A %s" GAP "B %s", first, second);
  return g_string_free (text, FALSE);
}

static bool
parse_length (const WaveScene *scene, const char *text, SimTime *length, GError **error)
{
  double number;

  if (text[strspn (text, "0123456789., ")] != '\0' || !quantity_parse (text, UNIT_NONE, &number, NULL))
    return quantity_parse_time (text, length, error);

  TimeAxis axis = time_axis_choose (scene->viewport, wave_layout_plot_width (scene));
  *length = time_from_seconds (number * time_to_seconds (axis.unit));
  return true;
}

static bool
parse_typed_time (const WaveScene *scene, const char *text, SimTime *time, GError **error)
{
  int sign = text[0] == '+' ? 1 : text[0] == '-' ? -1 : 0;

  if (sign != 0 && scene->cursor == WAVE_NO_CURSOR)
    return FAIL (error, ERROR_BAD_VALUE, _ ("“%s” counts from cursor A. Place it first, or leave out the sign."),
                 text);
  if (!parse_length (scene, text + ABS (sign), time, error))
    return false;
  if (sign != 0)
    *time = scene->cursor + sign * *time;
  return true;
}

bool
wave_readout_parse_time (const WaveScene *scene, const char *text, SimTime *time, GError **error)
{
  g_autofree char *trimmed = g_strstrip (g_strdup (text));
  int marker = scene->markers != NULL ? wave_marker_list_find (scene->markers, trimmed) : -1;

  if (marker >= 0)
    *time = g_array_index (scene->markers, WaveMarker, marker).time;
  else if (!parse_typed_time (scene, trimmed, time, error))
    return false;
  if (*time >= 0 && *time <= scene->duration)
    return true;

  g_autofree char *end = wave_readout_time (scene->duration);
  return FAIL (error, ERROR_BAD_VALUE, _ ("“%s” is outside the run. Give a time from 0 to %s."), trimmed, end);
}
