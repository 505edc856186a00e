/* The DP84910's control register: four banks of 11 bits, each loaded by a word of 13 whose lowest two are its
 * address. The chip and the register master share this table. */
#pragma once

#include <glib.h>

enum { DP_N_BANKS = 4, DP_WORD_BITS = 13, DP_POWER_BANK = 2 };

/* clang-format off */
/* X (field, bank, lowest bit in the word, width, value at power-on) */
#define DP_FIELDS(X) \
  X (DP_FILTER,           0,  2, 7, 111) \
  X (DP_EQ,               0,  9, 3, 1) \
  X (DP_SERVO,            0, 12, 1, 0) \
  X (DP_FEEDBACK_DIVIDER, 1,  2, 6, 1) \
  X (DP_INPUT_DIVIDER,    1,  8, 5, 1) \
  X (DP_SYNC_PWR_DN,      2,  2, 1, 1) \
  X (DP_STH_PWR_DN,       2,  3, 1, 1) \
  X (DP_PD_PWR_DN,        2,  4, 1, 1) \
  X (DP_ENSTHO,           2,  5, 1, 1) \
  X (DP_GATE_DEL,         2,  6, 2, 2) \
  X (DP_STR_SIGN,         2,  8, 1, 0) \
  X (DP_STROBE,           2,  9, 3, 0) \
  X (DP_CPRATIO,          2, 12, 1, 0) \
  X (DP_ERD,              3,  2, 2, 0) \
  X (DP_PREAM_2T,         3,  4, 1, 0) \
  X (DP_INV_WG,           3,  5, 1, 1) \
  X (DP_SLOW,             3,  6, 1, 1) \
  X (DP_HYS_VTH,          3,  7, 3, 5) \
  X (DP_SERVO_EQ,         3, 10, 3, 7)
/* clang-format on */

#define DP_FIELD_NAME(field, ...) field,

typedef enum { DP_FIELDS (DP_FIELD_NAME) DP_N_FIELDS } DpField;

/* The values of DP_ERD: whether ERDO shows the detector's pulses, and what the synchronizer gets. */
enum { ERD_INTERNAL, ERD_SHOWN, ERD_EXTERNAL, ERD_TEST };

typedef struct {
  int values[DP_N_FIELDS];
} DpRegisters;

DpRegisters dp_registers_at_power_on (void);
int dp_field_bank (DpField field);

/* The word that loads a bank, and its effect. */
guint dp_registers_word (const DpRegisters *self, int bank);
void dp_registers_load (DpRegisters *self, guint word);
