#include "schematic/drawing/lettering.h"

#include <string.h>

#define LINE_PITCH 1.3 /* times the size */
#define BOLD_WIDENING 1.06

double
lettering_size (LetteringStyle style)
{
  static const double sizes[N_LETTERING_STYLES] = {
    [LETTERING_ID] = 0.9,     [LETTERING_TYPE] = 0.9, [LETTERING_VALUE] = 0.85,  [LETTERING_PIN] = 0.8,
    [LETTERING_NUMBER] = 0.6, [LETTERING_NET] = 0.8,  [LETTERING_HEADING] = 1.0, [LETTERING_NOTE] = 0.9,
  };

  return sizes[style];
}

bool
lettering_is_bold (LetteringStyle style)
{
  return style == LETTERING_ID || style == LETTERING_HEADING;
}

/* As a share of the size. Saved wires end on pins whose places follow from these numbers: do not change them. */
static double
character_width (gunichar c)
{
  if (c >= 0x80)
    return g_unichar_iszerowidth (c) ? 0 : g_unichar_iswide (c) ? 1.1 : 0.75;
  if (strchr (" ijlI.,:;'!|", (int) c) != NULL)
    return 0.28;
  if (strchr ("frt()[]-/", (int) c) != NULL)
    return 0.39;
  if (strchr ("mwMW%@", (int) c) != NULL)
    return 0.9;
  if (strchr ("DGHNOQU&", (int) c) != NULL)
    return 0.74;
  return g_ascii_isupper (c) ? 0.62 : 0.57;
}

static double
width_scale (LetteringStyle style)
{
  return lettering_size (style) * (lettering_is_bold (style) ? BOLD_WIDENING : 1);
}

static bool
has_overbar (const char *text, LetteringStyle style)
{
  return (style == LETTERING_PIN || style == LETTERING_NET) && text[0] == '/' && text[1] != '\0';
}

double
lettering_width (const char *text, LetteringStyle style)
{
  double width = 0;

  for (const char *c = text + has_overbar (text, style); *c != '\0'; c = g_utf8_next_char (c))
    width += character_width (g_utf8_get_char (c));
  return width * width_scale (style);
}

Lettering
lettering_new (const char *text, LetteringStyle style, double x, double y, Alignment alignment)
{
  double width = lettering_width (text, style), half_height = lettering_size (style) / 2;
  double left = x - width * alignment / ALIGN_END;
  bool overbar = has_overbar (text, style);

  return (Lettering){ .text = g_strdup (text + overbar),
                      .style = style,
                      .area = { left, y - half_height, left + width, y + half_height },
                      .alignment = alignment,
                      .overbar = overbar };
}

Lettering
lettering_ahead (const char *text, LetteringStyle style, GridPoint point, Heading heading, double gap)
{
  Lettering self = lettering_new (text, style, 0, 0, ALIGN_START);

  self.area = area_ahead (point, heading, gap, gap + self.area.right, self.area.bottom);
  self.alignment = heading == HEADING_RIGHT || heading == HEADING_UP ? ALIGN_START : ALIGN_END;
  self.upright = heading_is_upright (heading);
  return self;
}

void
lettering_clear (Lettering *self)
{
  g_clear_pointer (&self->text, g_free);
}

GArray *
lettering_array_new (void)
{
  GArray *letterings = g_array_new (false, false, sizeof (Lettering));

  g_array_set_clear_func (letterings, (GDestroyNotify) lettering_clear);
  return letterings;
}

Area
lettering_array_area (const GArray *letterings)
{
  Area area = AREA_NONE;

  for (guint i = 0; i < letterings->len; i++)
    area = area_union (area, g_array_index (letterings, Lettering, i).area);
  return area;
}

static void
append_on_one_line (GString *line, const char *start, const char *end)
{
  for (const char *c = start; c < end; c = g_utf8_next_char (c)) {
    gunichar character = g_utf8_get_char (c);
    g_string_append_unichar (line,
                             g_unichar_iscntrl (character) || g_unichar_isspace (character) ? ' ' : character);
  }
}

char *
lettering_shorten (const char *text, int most)
{
  g_autofree char *valid = g_utf8_make_valid (text, -1);
  const char *rest = valid, *end = valid + strlen (valid);
  GString *line = g_string_new (NULL);

  if (g_utf8_strlen (valid, -1) > most) {
    append_on_one_line (line, valid, g_utf8_offset_to_pointer (valid, most / 2));
    g_string_append (line, "…");
    rest = g_utf8_offset_to_pointer (end, -(most - 1) / 2);
  }
  append_on_one_line (line, rest, end);
  return g_string_free (line, false);
}

/* A line ends at a newline, or else at the last space that fits, or else in the middle of a word. */
static const char *
find_line_end (const char *start, double room)
{
  const char *space = NULL, *c;

  for (c = start; *c != '\0' && *c != '\n'; c = g_utf8_next_char (c)) {
    if (*c == ' ')
      space = c;
    room -= character_width (g_utf8_get_char (c));
    if (room < 0 && c > start)
      return space != NULL ? space : c;
  }
  return c;
}

double
lettering_wrap (GArray *letterings, const char *text, LetteringStyle style, double x, double y, double width)
{
  g_autofree char *valid = g_utf8_make_valid (text, -1);
  g_autoptr (GString) line = g_string_new (NULL);
  double pitch = LINE_PITCH * lettering_size (style);

  for (const char *start = valid; *start != '\0';) {
    const char *end = find_line_end (start, width / width_scale (style));

    append_on_one_line (g_string_truncate (line, 0), start, end);
    if (line->len > 0) {
      Lettering lettering = lettering_new (line->str, style, x, y + pitch / 2, ALIGN_START);
      g_array_append_val (letterings, lettering);
    }
    y += pitch;
    start = *end == ' ' || *end == '\n' ? end + 1 : end;
  }
  return y;
}
