/* The sheet's limits on the inputs. The type's table cannot hold them: some count only while writing, and some are
 * in bit times. */
#include "parts/chips/am9581/am9581.h"

#define SETUP NS (20)
#define DWELL_BITS 2
#define PCEN_LATEST_BITS 1
#define PCEN_HOLD_BITS 6

/* Table 1's dividers make this the range of every FM and MFM mode. */
#define SLOWEST_HERTZ 4e6
#define FASTEST_HERTZ 16e6

/* For limits that follow from a measured period. */
#define BIT_TOLERANCE 1e-4
#define RATE_TOLERANCE 0.002

static const PartLimit always[] = {
  LIMIT_SETUP (PIN_FAM0, PIN_AMC, EDGE_RISE, SETUP),      LIMIT_SETUP (PIN_FAM1, PIN_AMC, EDGE_RISE, SETUP),
  LIMIT_SETUP (PIN_DS0, PIN_SELEN, EDGE_FALL, SETUP),     LIMIT_SETUP (PIN_DS1, PIN_SELEN, EDGE_FALL, SETUP),
  LIMIT_SETUP (PIN_PCEN_SD, PIN_SELEN, EDGE_FALL, SETUP), LIMIT_HOLD (PIN_DS0, PIN_SELEN, EDGE_RISE, NS (5)),
  LIMIT_HOLD (PIN_DS1, PIN_SELEN, EDGE_RISE, NS (5)),     LIMIT_HOLD (PIN_PCEN_SD, PIN_SELEN, EDGE_FALL, NS (20)),
};

static const PartLimit while_writing[] = {
  LIMIT_SETUP (PIN_WTDATA, PIN_WTCLK, EDGE_RISE, SETUP),
  LIMIT_SETUP (PIN_AMC, PIN_WTCLK, EDGE_RISE, SETUP),
  { DIAGNOSTIC_SETUP, PIN_WG, EDGE_RISE, PIN_WTCLK, EDGE_RISE, SETUP },
  { DIAGNOSTIC_HOLD, PIN_WTCLK, EDGE_RISE, PIN_WG, EDGE_FALL, NS (20) },
};

/* Whether the pin's last edge was of this kind. WTCLK's falling edges are never seen. */
static bool
last_edge_was (const Part *part, int pin, Edge edge)
{
  return pin == PIN_WTCLK || (edge & (am_is_high (part, pin) ? EDGE_RISE : EDGE_FALL)) != 0;
}

static void
check_table (Part *part, const Am9581 *chip, const PartEvent *event, const PartLimit *limits, size_t count)
{
  for (const PartLimit *limit = limits; limit < limits + count; limit++)
    if (event_has_edge (event, limit->to_pin, limit->to_edge)
        && last_edge_was (part, limit->from_pin, limit->from_edge))
      part_check_limit (part, limit, event->time - chip->edge_at[limit->from_pin]);
}

static char *
describe_bits (const Am9581 *chip, int bits)
{
  return quantity_format_time (llround (bits * am_bit_time (chip)), 4);
}

static double
bits_since (const Part *part, const Am9581 *chip, SimTime time)
{
  return (double) (part_now (part) - time) / am_bit_time (chip);
}

static void
check_dwell (Part *part, const Am9581 *chip, int fallen, int risen)
{
  if (bits_since (part, chip, chip->edge_at[fallen]) >= DWELL_BITS * (1 - BIT_TOLERANCE))
    return;

  g_autofree char *measured = quantity_format_time (part_now (part) - chip->edge_at[fallen], 4);
  g_autofree char *least = describe_bits (chip, DWELL_BITS);
  part_report (part, DIAGNOSTIC_WIDTH, risen, _ ("%s rose %s after %s fell; it must wait for two bits, or %s."),
               part_config (part)->pins[risen].name, measured, part_config (part)->pins[fallen].name, least);
}

static void
check_precomp_setup (Part *part, const Am9581 *chip)
{
  if (!chip->writing || !chip->writer.has_bit || chip->setting->format == AM9581_FM
      || bits_since (part, chip, chip->writer.first_clock_at) <= PCEN_LATEST_BITS * (1 + BIT_TOLERANCE))
    return;

  g_autofree char *most = describe_bits (chip, PCEN_LATEST_BITS);
  part_report (part, DIAGNOSTIC_SETUP, PIN_PCEN_SD,
               _ ("PCEN_SD rose more than a bit, or %s, after the write’s first edge of WTCLK. Raise it with WG."),
               most);
}

static void
check_precomp_hold (Part *part, const Am9581 *chip)
{
  if (bits_since (part, chip, chip->writer.shifted_clock_at) >= PCEN_HOLD_BITS * (1 - BIT_TOLERANCE))
    return;

  g_autofree char *least = describe_bits (chip, PCEN_HOLD_BITS);
  part_report (part, DIAGNOSTIC_HOLD, PIN_PCEN_SD,
               _ ("PCEN_SD fell less than six bits, or %s, after WTCLK took a bit that needs precompensation. Keep "
                  "it high for that long after WG falls."),
               least);
}

static void
note_edges (Am9581 *chip, guint64 edges, SimTime time)
{
  for (edges &= PIN_RANGE (PIN_RG, PIN_WTCLK); edges != 0; edges &= edges - 1)
    chip->edge_at[__builtin_ctzll (edges)] = time;
}

void
am_check_edges (Part *part, Am9581 *chip, const PartEvent *event)
{
  bool is_timed = am_is_selected (chip) && am_is_running (chip);

  /* A dwell runs from the pin's own last fall, so it is checked before the rise is noted. */
  note_edges (chip, event->fell, event->time);
  for (int pin = PIN_RG; pin <= PIN_AMC && is_timed; pin++)
    if (event_rose (event, pin))
      check_dwell (part, chip, pin, pin);
  note_edges (chip, event->rose, event->time);

  if (is_timed && event_rose (event, PIN_WG) && !am_is_high (part, PIN_RG))
    check_dwell (part, chip, PIN_RG, PIN_WG);
  if (is_timed && event_rose (event, PIN_PCEN_SD))
    check_precomp_setup (part, chip);
  if (is_timed && event_fell (event, PIN_PCEN_SD))
    check_precomp_hold (part, chip);
  if ((event->changed & PIN_RANGE (PIN_AMC, PIN_DS1)) != 0)
    check_table (part, chip, event, always, G_N_ELEMENTS (always));
  if (is_timed && !am_is_rll (chip) && (chip->writing || event_rose (event, PIN_WG)))
    check_table (part, chip, event, while_writing, G_N_ELEMENTS (while_writing));
}

void
am_check_rate (Part *part, const Am9581 *chip)
{
  double hertz = PS_PER_SECOND / chip->reference.crystal_period;
  int ratio = am9581_crystal_ratio (chip->setting->format);

  if (am_is_rll (chip)
      || (hertz > SLOWEST_HERTZ * (1 - RATE_TOLERANCE) && hertz < FASTEST_HERTZ * (1 + RATE_TOLERANCE)))
    return;

  g_autofree char *rate = quantity_format (hertz / ratio, UNIT_BIT_RATE, 4);
  g_autofree char *slowest = quantity_format (SLOWEST_HERTZ / ratio, UNIT_BIT_RATE, 4);
  g_autofree char *fastest = quantity_format (FASTEST_HERTZ / ratio, UNIT_BIT_RATE, 4);
  part_report (part, DIAGNOSTIC_RATE, PIN_X1,
               _ ("The clock on X1 gives %s, but this mode is rated for %s to %s. Use a crystal of 4 to 16 MHz."),
               rate, slowest, fastest);
}
