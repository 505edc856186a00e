/* Says which external part is missing. Each is asked for only when a block first needs it, so that a board which
 * only writes needs no loop. */
#include "parts/chips/wd10c20/wd10c20.h"
#include "sim/topology.h"

extern const PartType resistor_type, capacitor_type, voltage_source_type;

static bool
has_current_path (const Part *part, int pin)
{
  return part_has_attached (part, pin, &resistor_type) || part_has_attached (part, pin, &voltage_source_type);
}

bool
wd_has_filter (const Part *part)
{
  return has_current_path (part, PIN_PUMP) || part_has_attached (part, PIN_PUMP, &capacitor_type);
}

void
wd_check_drun_rc (Part *part)
{
  if (!has_current_path (part, PIN_DRUNRC) || !part_has_attached (part, PIN_DRUNRC, &capacitor_type))
    part_report (part, DIAGNOSTIC_WIRING, PIN_DRUNRC,
                 _ ("DRUNRC cannot time the pulses, so no sync field can be found. Wire a resistor to VCC and a "
                    "capacitor to ground, with a product of 1⅜ bit times."));
}

void
wd_check_crystal (Part *part)
{
  if (!part_is_wired (part, PIN_XTALIN))
    part_report (part, DIAGNOSTIC_WIRING, PIN_XTALIN,
                 _ ("XTALIN is open, so the chip can neither read nor write. Wire a crystal across XTALIN and "
                    "XTALOUT, or a clock to XTALIN."));
}

void
wd_check_tap (Part *part, int pin)
{
  /* With no delay line at all, the pulse former's report is enough. */
  if (!part_is_wired (part, pin) && part_is_wired (part, PIN_TFULLWIN))
    part_report (part, DIAGNOSTIC_WIRING, pin, _ ("%s is open. Wire it to its tap of the delay line."),
                 part_config (part)->pins[pin].name);
}

void
wd_check_loop (Part *part, const Loop *loop)
{
  wd_check_tap (part, PIN_TEARLYZP);
  wd_check_tap (part, PIN_THALFWIN);
  if (!loop->has_vco)
    part_report (part, DIAGNOSTIC_WIRING, PIN_VCOIN,
                 _ ("There is no VCO, so nothing is read. Wire a VCO tank across VCOIN and VCOOUT."));
  else if (!loop->has_filter || !loop->vco.steered)
    part_report (part, DIAGNOSTIC_WIRING, PIN_PUMP,
                 _ ("The loop is open. Wire PUMP to a filter and to the tank’s A pin."));
  else if (loop->reference_amps == 0)
    part_report (part, DIAGNOSTIC_WIRING, PIN_IPUMP,
                 _ ("The pump has no current. Wire IPUMP through a resistor, such as 3.57 kΩ, to VCC."));
}
