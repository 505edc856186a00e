#include "paint/sector-text.h"

#include "base/i18n.h"
#include "lab/retry.h"

#include <string.h>

enum { CHARACTERS_PER_HEX_BYTE = 3 };

char *
sector_text_address (const SectorAddress *address)
{
  /* Translators: C, H and S stand for cylinder, head and sector. No-break spaces keep them together. */
  return g_strdup_printf (_ ("C%d H%d S%d"), address->cylinder, address->head, address->number);
}

char *
sector_text_payload (const Sector *sector, size_t length)
{
  size_t size = 0;
  const guint8 *bytes = sector->payload != NULL ? g_bytes_get_data (sector->payload, &size) : NULL;

  if (size == 0)
    return g_strdup ("");
  if (memcmp (bytes, bytes + 1, size - 1) == 0)
    return g_strdup_printf (ngettext ("%u byte of %02X", "%u bytes of %02X", size), (guint) size, bytes[0]);

  size_t end = size;
  while (bytes[end - 1] == bytes[size - 1] && !g_ascii_isprint (bytes[size - 1]))
    end--;

  g_autofree char *text = sector_preview (sector, MIN (end, length));
  if (text[strspn (text, ".")] != '\0')
    return g_steal_pointer (&text);

  g_autoptr (GBytes) start = g_bytes_new_static (bytes, MIN (size, length / CHARACTERS_PER_HEX_BYTE));
  return sector_text_hex (start, 0);
}

char *
sector_text_entry (const SurveyEntry *entry)
{
  if (entry->sector != NULL && !entry->sector->header_ok)
    return g_strdup (_ ("Bad header"));

  g_autofree char *address = sector_text_address (&entry->address);
  /* Translators: a sector's address, and which time this is that it has passed the head. */
  return entry->pass > 1 ? g_strdup_printf (_ ("%s #%u"), address, entry->pass) : g_steal_pointer (&address);
}

char *
sector_text_status (const SurveyEntry *entry)
{
  const Sector *sector = entry->sector;
  if (sector == NULL)
    return g_strdup (_ ("missing"));

  GString *text = g_string_new (sector_status_label (sector->status));
  if (sector->bad_block)
    g_string_append (text, _ (", bad block"));
  if (sector->deleted)
    g_string_append (text, _ (", deleted"));
  return g_string_free (text, FALSE);
}

char *
sector_text_remedy (const Sector *sector)
{
  int bits = sector->corrected_bits;

  if (sector->setting == NULL)
    return bits > 0 ? g_strdup_printf (ngettext ("%d bit corrected", "%d bits corrected", bits), bits) : NULL;

  const char *setting = retry_setting_label (sector->setting);
  return bits > 0 ? g_strdup_printf (ngettext ("%d bit corrected; retry: %s", "%d bits corrected; retry: %s", bits),
                                     bits, setting)
                  : g_strdup_printf (_ ("Retry: %s"), setting);
}

char *
sector_text_tooltip (const SurveyEntry *entry)
{
  g_autofree char *address = sector_text_entry (entry), *status = sector_text_status (entry);
  g_autofree char *heading = g_strdup_printf (_ ("%s: %s"), address, status);
  g_autofree char *remedy = entry->sector != NULL ? sector_text_remedy (entry->sector) : NULL;

  return g_strjoin ("\n", heading, remedy, NULL);
}

char *
sector_text_margin (PulseMargin margin)
{
  return margin.time != TIME_NEVER ? quantity_format (margin.seconds, UNIT_SECOND, 3) : g_strdup ("");
}

static char *
dump (GBytes *bytes, size_t per_line, bool as_pairs)
{
  size_t size;
  const guint8 *data = g_bytes_get_data (bytes, &size);
  GString *text = g_string_new (NULL);

  for (size_t i = 0; i < size; i++) {
    if (i > 0 && per_line > 0 && i % per_line == 0)
      g_string_append_c (text, '\n');
    else if (i > 0 && as_pairs)
      g_string_append_c (text, ' ');
    if (as_pairs)
      g_string_append_printf (text, "%02X", data[i]);
    else
      g_string_append_c (text, g_ascii_isprint (data[i]) ? (char) data[i] : '.');
  }
  return g_string_free (text, FALSE);
}

char *
sector_text_hex (GBytes *bytes, size_t per_line)
{
  return dump (bytes, per_line, true);
}

char *
sector_text_ascii (GBytes *bytes, size_t per_line)
{
  return dump (bytes, per_line, false);
}

Colour
sector_colour (const Palette *palette, SectorStatus status)
{
  switch (status) {
  case SECTOR_GOOD:
    return palette->good;
  case SECTOR_CORRECTED:
    return palette->warning;
  case SECTOR_CUT:
    return palette->dim_text;
  default:
    return palette->bad;
  }
}
