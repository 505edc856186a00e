#include "parts/registry.h"

#include "base/i18n.h"
#include "base/names.h"

// clang-format off
#define EACH_TYPE(DO) \
  DO (hdc1100_01_type) \
  DO (hdc1100_03_type) \
  DO (hdc1100_04_type) \
  DO (hdc1100_05_type) \
  DO (hdc1100_12_type) \
  DO (wd10c20_type) \
  DO (am9581_type) \
  DO (dp84910_type) \
  DO (controller_type) \
  DO (sequencer_type) \
  DO (drive_type) \
  DO (floppy_drive_type) \
  DO (servo_timer_type) \
  DO (head_type) \
  DO (endec_type) \
  DO (capture_type) \
  DO (clock_type) \
  DO (constant_type) \
  DO (switch_type) \
  DO (steps_type) \
  DO (pattern_type) \
  DO (byte_pattern_type) \
  DO (serial_word_type) \
  DO (register_master_type) \
  DO (voltage_source_type) \
  DO (sine_source_type) \
  DO (step_source_type) \
  DO (noise_source_type) \
  DO (buffer_type) \
  DO (not_type) \
  DO (and_type) \
  DO (nand_type) \
  DO (or_type) \
  DO (nor_type) \
  DO (xor_type) \
  DO (xnor_type) \
  DO (tristate_type) \
  DO (dff_type) \
  DO (mux_type) \
  DO (counter_type) \
  DO (one_shot_type) \
  DO (delay_line_type) \
  DO (resistor_type) \
  DO (capacitor_type) \
  DO (crystal_type) \
  DO (vco_tank_type)
// clang-format on

#define DECLARE(type) extern const PartType type;
#define LIST(type) &type,

EACH_TYPE (DECLARE)

const PartType *const part_types[] = { EACH_TYPE (LIST) NULL };

const PartType *
part_type_find (const char *id, GError **error)
{
  const char *known[G_N_ELEMENTS (part_types)];
  size_t count = 0;

  for (; part_types[count] != NULL; count++) {
    known[count] = part_types[count]->id;
    if (g_ascii_strcasecmp (id, known[count]) == 0)
      return part_types[count];
  }
  g_autofree char *hint = names_suggest (id, known, count);
  g_autofree char *shown = names_excerpt (id);
  g_set_error (error, PLATTER_ERROR, ERROR_UNKNOWN_NAME, _ ("There is no type of part “%s”. %s"), shown, hint);
  return NULL;
}
