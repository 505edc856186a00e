/* Says which external part is missing. Each is asked for only when a block first needs it. */
#include "parts/chips/am9581/am9581.h"
#include "sim/topology.h"

extern const PartType resistor_type, capacitor_type, voltage_source_type;

bool
am_has_filter (const Part *part)
{
  return part_has_attached (part, PIN_CFIL, &capacitor_type)
         || part_has_attached (part, PIN_CFIL, &voltage_source_type);
}

bool
am_has_head_timer (const Part *part)
{
  return part_has_attached (part, PIN_HDLDDLY, &resistor_type)
         && part_has_attached (part, PIN_HDLDDLY, &capacitor_type);
}

void
am_check_filter (Part *part)
{
  if (!am_has_filter (part))
    part_report (part, DIAGNOSTIC_WIRING, PIN_CFIL,
                 _ ("CFIL has no capacitor, so a real chip’s reference loop would not lock; here X1 stands in for "
                    "it. Wire 10 nF from CFIL to ground."));
}

void
am_check_crystal (Part *part)
{
  if (!part_is_wired (part, PIN_X1) || part_is_on_supply (part, PIN_X1))
    part_report (
      part, DIAGNOSTIC_WIRING, PIN_X1,
      _ ("X1 has no clock, so the chip can neither read nor write. Wire a crystal across X1 and X2, or a "
         "clock to X1 with X2 grounded."));
}

void
am_report_still_crystal (Part *part)
{
  if (part_is_wired (part, PIN_X1) && !part_is_on_supply (part, PIN_X1))
    part_report (
      part, DIAGNOSTIC_WIRING, PIN_X1,
      _ ("No clock came on X1, so the chip neither read nor wrote. Check the crystal or what drives X1."));
}

/* A board that uses neither pin has no head to wait for. */
void
am_check_head_timer (Part *part)
{
  if (part_is_wired (part, PIN_HDLDDLY) || part_is_wired (part, PIN_HDLDOUT))
    part_report (part, DIAGNOSTIC_WIRING, PIN_HDLDDLY,
                 _ ("HDLDDLY cannot time the head, so it gets no time to settle. Wire a resistor to VCC and a "
                    "capacitor to ground; the delay is 1.1 times their product."));
}

void
am_check_known (Part *part, int pin)
{
  if (part_level (part, pin) == LEVEL_X)
    part_report (part, DIAGNOSTIC_UNKNOWN, pin,
                 _ ("%s is open or unknown, and is taken as low. Drive it or tie it."),
                 part_config (part)->pins[pin].name);
}
