/* Tells the user what a study solved, what it assumed, and where it stopped. */
#include "base/i18n.h"
#include "lab/infer/study.h"

static char *
describe_check (const CrcSolution *check)
{
  static const char *const origins[] = {
    [CRC_LISTED] = N_ ("a known one"), [CRC_HINTED] = N_ ("the other field’s"), [CRC_COMPUTED] = N_ ("solved")
  };
  int digits = check->crc.width / 4;
  g_autofree char *polynomial = g_strdup_printf ("%0*" G_GINT64_MODIFIER "X", digits, check->crc.polynomial);
  g_autofree char *preset = g_strdup_printf ("%0*" G_GINT64_MODIFIER "X", digits, check->crc.preset);

  return g_strdup_printf (_ ("a %d-bit check with the polynomial %s (%s) and the preset %s (%s)"), check->crc.width,
                          polynomial, _ (origins[check->origin]), preset,
                          check->usual_preset ? _ ("a usual one") : _ ("solved"));
}

static void
add_findings (GString *out, const Study *self)
{
  const Layout *layout = &self->layout;

  if (self->lack > LACKS_POLARITY) {
    g_autofree char *check = describe_check (&self->header.check);
    g_string_append_printf (out, _ ("Headers count the sectors in byte %zu, and end with %s. "),
                            self->number_at + 1, check);
  }
  if (self->lack > LACKS_ALIGNMENT) {
    g_autofree char *check = describe_check (&self->data.check);
    g_string_append_printf (out, _ ("Data fields hold %d bytes, and end with %s. "), layout->sector_size, check);
  }
}

static void
add_success (GString *out, const Study *self)
{
  g_string_append_printf (out, _ ("%d sectors that took no part in the solving pass both checks."),
                          self->n_confirming);
  for (int i = 0; i < self->layout.n_spares; i++)
    g_string_append_printf (out, _ (" Sector %d is taken for a spare."), self->layout.spares[i]);
  if (self->layout.encoding == ENCODING_RLL)
    g_string_append (out, _ (" The checks prove the code table. Polarity and the bytes’ boundaries are those that "
                             "give natural marks, presets and sector numbers."));
  g_string_append (out, self->caveats->str);
  g_string_append (out, _ (" One track cannot prove which bits are the cylinder, the head, the size code or flags: "
                           "these follow convention, so compare another track."));
}

static void
add_data_lack (GString *out, const Study *self)
{
  if (self->n_payloads <= FEWEST_CONFIRMING)
    g_string_append_printf (
      out,
      ngettext ("The data check is missing: no known one fits, and the track has %d payload, where solving and "
                "confirming need four that differ. Capture a track that holds files.",
                "The data check is missing: no known one fits, and the track has %d different payloads, where "
                "solving and confirming need four. Capture a track that holds files.",
                (unsigned long) self->n_payloads),
      self->n_payloads);
  else
    g_string_append (out, _ ("The data check is missing: no cyclic check of 16 to 64 bits fits enough data fields. "
                             "They may be damaged, or have another kind of check."));
}

static const char *
describe_lack (Lack lack)
{
  switch (lack) {
  case LACKS_SYNC:
    return _ ("Sync fields are missing: there is no run of evenly spaced pulses for a field to follow.");
  case LACKS_MARKS:
    return _ ("Marks are missing: no pattern that could be one recurs after the sync fields.");
  case LACKS_PAIRS:
    return _ (
      "There are marks, but no short field followed by a long one. A layout needs a header and a data field "
      "with a mark each, and cannot describe one field that holds both.");
  case LACKS_SECTORS:
    return _ ("There are too few sectors to work a layout out and confirm it. Capture a whole revolution.");
  case LACKS_NUMBER:
    return _ ("The sector number is missing: no byte of the headers counts through the track.");
  case LACKS_HEADER_CHECK:
    return _ ("The header check is missing: a byte counts the sectors, but no cyclic check of 16 to 64 bits fits "
              "the headers.");
  case LACKS_POLARITY:
    return _ ("The polarity is missing: the headers’ check holds with the bits either way up, and neither gives "
              "natural values. Capture the disk’s first track.");
  case LACKS_ALIGNMENT:
    return _ ("The boundaries of the data bytes are missing: a check holds, but would hold for shifted bytes too. "
              "Capture a track that holds files.");
  case LACKS_DISTINCTION:
    return _ ("Headers and data fields begin with the same mark and bytes, so a layout cannot tell them apart.");
  default:
    return _ (
      "Confirmation is missing: fewer than three sectors that took no part in the solving pass both checks. "
      "Capture a whole revolution of a track that holds files.");
  }
}

char *
study_account (const Study *self)
{
  GString *out = g_string_new (NULL);

  add_findings (out, self);
  if (self->lack == LACKS_NOTHING)
    add_success (out, self);
  else if (self->lack == LACKS_DATA_CHECK)
    add_data_lack (out, self);
  else
    g_string_append (out, describe_lack (self->lack));
  return g_string_free (out, FALSE);
}
