#include "parts/chips/dp84910/registers.h"

#define PLACE(field, bank, lowest, width, preset) [field] = { bank, lowest, width, preset },

static const struct {
  int bank, lowest, width, preset;
} places[] = { DP_FIELDS (PLACE) };

DpRegisters
dp_registers_at_power_on (void)
{
  DpRegisters self;

  for (DpField field = 0; field < DP_N_FIELDS; field++)
    self.values[field] = places[field].preset;
  return self;
}

int
dp_field_bank (DpField field)
{
  return places[field].bank;
}

guint
dp_registers_word (const DpRegisters *self, int bank)
{
  guint word = (guint) bank;

  for (DpField field = 0; field < DP_N_FIELDS; field++)
    word |= places[field].bank == bank ? (guint) self->values[field] << places[field].lowest : 0;
  return word;
}

void
dp_registers_load (DpRegisters *self, guint word)
{
  for (DpField field = 0; field < DP_N_FIELDS; field++)
    if (places[field].bank == (int) (word % DP_N_BANKS))
      self->values[field] = (int) (word >> places[field].lowest & ((1u << places[field].width) - 1));
}
