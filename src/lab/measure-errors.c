#include "lab/measure-errors.h"

#include <math.h>
#include <string.h>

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
count_bit_errors (const GPtrArray *originals, const GPtrArray *sectors, int number)
{
  double errors = NAN;

  for (guint i = 0; i < originals->len; i++) {
    const Original *original = originals->pdata[i];
    if (number < 0 || original->address.number == number)
      errors = (isnan (errors) ? 0 : errors) + errors_in_sector (original, sectors);
  }
  return errors;
}
