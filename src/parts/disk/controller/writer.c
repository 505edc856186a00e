/* Feeds bytes to an HDC 1100-05, and works WGATE and the -12's SKPEN in step with them. The -05 raises BDONE as it
 * starts to send a byte, which reaches the encoder's output about two bits later. */
#include "parts/disk/controller/controller.h"

enum { ENCODER_BITS = 2 };

void
writer_load (Part *part, const Writer *self, guint8 byte)
{
  for (int bit = 0; bit < 8; bit++)
    part_drive (part, PIN_WD0 + bit, level_of (byte >> bit & 1), OUTPUT_DELAY);
  part_drive (part, PIN_LOAD, LEVEL_LOW, OUTPUT_DELAY);
  part_drive (part, PIN_LOAD, LEVEL_HIGH, OUTPUT_DELAY + self->bit_time / 2);
}

static TrackByte
byte_at (const Writer *self, guint index)
{
  return index < self->image->len ? g_array_index (self->image, TrackByte, index)
                                  : (TrackByte){ (guint8) MAX (self->filler, 0), 0 };
}

void
writer_start (Part *part, Writer *self, const GArray *image, int filler)
{
  self->image = image;
  self->filler = filler;
  self->next = 1;
  writer_load (part, self, byte_at (self, 0).value);
  part_probe (part, PROBE_STATE, STATE_WRITE);
}

void
writer_stop (Part *part, Writer *self, SimTime delay)
{
  self->image = NULL;
  part_drive (part, PIN_WGATE, LEVEL_LOW, OUTPUT_DELAY + delay);
}

bool
writer_on_event (Part *part, Writer *self, const PartEvent *event)
{
  if (self->image == NULL || !event_rose (event, PIN_BYTE_TAKEN))
    return false;

  guint sending = self->next - 1;
  if (sending == self->image->len && self->filler < 0) {
    writer_stop (part, self, ENCODER_BITS * self->bit_time);
    return true;
  }
  if (sending == 0)
    part_drive (part, PIN_WGATE, LEVEL_HIGH, ENCODER_BITS * self->bit_time);
  /* After the encoder has taken the last byte's last bit, and before it takes this one's first. */
  if (byte_at (self, sending).mark_cells != 0) {
    part_drive (part, PIN_SKPEN, LEVEL_HIGH, self->bit_time / 4);
    part_drive (part, PIN_SKPEN, LEVEL_LOW, self->bit_time * 4);
  }
  writer_load (part, self, byte_at (self, self->next++).value);
  return false;
}
