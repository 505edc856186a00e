#include "lab/measure-read.h"

#include "sim/sector-log.h"

#include <math.h>
#include <string.h>

GPtrArray *
read_scope_sectors (const ReadScope *self)
{
  const PartConfig *controller = self->path.controller;
  GPtrArray *sectors = controller != NULL
                         ? sector_log_read_by (recording_sector_log (self->recording), controller->id)
                         : recording_sectors (self->recording);

  for (guint i = sectors->len; i-- > 0;) {
    const Sector *sector = sectors->pdata[i];
    if (sector->time < self->from || sector->time > self->to
        || (self->sector >= 0 && sector->address.number != self->sector))
      g_ptr_array_remove_index (sectors, i);
  }
  return sectors;
}

static int
errors_in_pass (const Original *original, const Sector *sector)
{
  size_t size = 0, length = strlen (original->text);
  const guint8 *bytes = sector->payload != NULL ? g_bytes_get_data (sector->payload, &size) : NULL;
  int errors = sector->corrected_bits;

  for (size_t i = 0; i < (size_t) original->size; i++)
    errors += i < size ? __builtin_popcount (bytes[i] ^ (i < length ? (guint8) original->text[i] : 0u)) : 8;

  /* With the payload right, a check that fails has wrong bits of its own. */
  return MAX (errors, sector_has_failed (sector));
}

static int
errors_in_sector (const Original *original, const GPtrArray *sectors)
{
  int worst = -1, cut = 8 * original->size;

  for (guint i = 0; i < sectors->len; i++) {
    const Sector *sector = sectors->pdata[i];
    if (!sector->header_ok || sector->time < original->time
        || !sector_address_equal (sector->address, original->address))
      continue;

    int errors = errors_in_pass (original, sector);
    if (sector->status == SECTOR_CUT)
      cut = errors;
    else
      worst = MAX (worst, errors);
  }
  return worst >= 0 ? worst : cut;
}

double
read_scope_bit_errors (const ReadScope *self)
{
  g_autoptr (GPtrArray) sectors = read_scope_sectors (self);
  g_autoptr (GPtrArray) originals = sector_log_originals (recording_sector_log (self->recording), self->to);
  double errors = NAN;

  for (guint i = 0; i < originals->len; i++) {
    const Original *original = originals->pdata[i];
    if (self->sector < 0 || original->address.number == self->sector)
      errors = (isnan (errors) ? 0 : errors) + errors_in_sector (original, sectors);
  }
  return errors;
}

double
read_scope_loop_figure (const ReadScope *self, LoopFigure figure)
{
  const PartConfig *controller = self->path.controller;
  Evidence evidence =
    evidence_gather_from (self->recording, self->path.separator->id, controller != NULL ? controller->id : NULL);

  if (evidence.mode == NULL || evidence.phase_error == NULL)
    return NAN;

  /* A field may reach into the range from a sector that began before it. */
  ReadScope wider = { self->recording, self->path, 0, self->to, self->sector };
  g_autoptr (GPtrArray) sectors = controller != NULL ? read_scope_sectors (&wider) : NULL;
  g_auto (LoopStudy) study = loop_study_new (&evidence, sectors, self->from, self->to);
  return figure (&study);
}
