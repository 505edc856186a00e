#include "paint/sector-text.h"

#include "base/i18n.h"

#include <string.h>

enum { CHARACTERS_PER_HEX_BYTE = 3 };

char *
sector_text_address (const SectorAddress *address)
{
  /* Translators: C, H and S stand for cylinder, head and sector. No-break spaces keep them together. */
  return g_strdup_printf (_ ("C%d H%d S%d"), address->cylinder, address->head, address->number);
}

static char *
as_hex (const guint8 *bytes, size_t count)
{
  GString *text = g_string_new (NULL);

  for (size_t i = 0; i < count; i++)
    g_string_append_printf (text, "%s%02X", i > 0 ? " " : "", bytes[i]);
  return g_string_free (text, FALSE);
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
  if (text[strspn (text, ".")] == '\0')
    return as_hex (bytes, MIN (size, length / CHARACTERS_PER_HEX_BYTE));
  return g_steal_pointer (&text);
}
