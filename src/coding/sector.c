#include "coding/sector.h"

#include "base/i18n.h"

const char *const sector_status_names[] = {
  [SECTOR_GOOD] = "good", [SECTOR_CORRECTED] = "corrected",
  [SECTOR_BAD] = "bad",   [SECTOR_NO_DATA] = "no-data",
  [SECTOR_CUT] = "cut",   NULL,
};

static const char *const labels[] = {
  [SECTOR_GOOD] = N_ ("good"),       [SECTOR_CORRECTED] = N_ ("corrected"), [SECTOR_BAD] = N_ ("bad"),
  [SECTOR_NO_DATA] = N_ ("no data"), [SECTOR_CUT] = N_ ("cut off"),
};

const char *
sector_status_name (SectorStatus status)
{
  return sector_status_names[status];
}

const char *
sector_status_label (SectorStatus status)
{
  return _ (labels[status]);
}

char *
sector_check_format (const SectorCheck *check, guint64 value)
{
  return g_strdup_printf ("%0*" G_GINT64_MODIFIER "X", check->width / 4, value);
}

char *
sector_preview (const Sector *self, size_t length)
{
  size_t size = 0;
  const char *bytes = self->payload != NULL ? g_bytes_get_data (self->payload, &size) : "";
  GString *text = g_string_new (NULL);

  for (size_t i = 0; i < MIN (size, length);) {
    gunichar letter = g_utf8_get_char_validated (bytes + i, (gssize) (size - i));
    /* Beyond the alphabets, binary data would pass for text too often. */
    if (letter < 0x530 && g_unichar_isprint (letter) && !g_unichar_ismark (letter)) {
      g_string_append_unichar (text, letter);
      i += g_unichar_to_utf8 (letter, NULL);
    } else {
      g_string_append_c (text, '.');
      i++;
    }
  }
  return g_string_free (text, FALSE);
}

Sector *
sector_copy (const Sector *self)
{
  Sector *copy = g_memdup2 (self, sizeof *self);

  copy->header = self->header != NULL ? g_bytes_ref (self->header) : NULL;
  copy->payload = self->payload != NULL ? g_bytes_ref (self->payload) : NULL;
  return copy;
}

void
sector_free (Sector *self)
{
  g_bytes_unref (self->header);
  g_bytes_unref (self->payload);
  g_free (self);
}
