/* The write section: FM and MFM encoding, address marks and precompensation.
 *
 * A bit is written one clock after it is taken, once its neighbours on both sides are known. */
#include "parts/chips/am9581/am9581.h"

/* Shares of a bit. The nominal delay leaves room for the earliest pulse. */
#define NOMINAL_DELAY 0.25
#define PULSE_WIDTH 0.25
#define SHIFT_FOR_EQUAL_RESISTORS 0.1
#define LEAST_SHIFT 0.01
#define MOST_SHIFT 0.2

#define LEAST_SHIFT_PS 2000.0
#define SHIFT_TOLERANCE 0.01

/* Each PCDLY pin sinks its resistor's current at a fixed voltage. */
#define PCDLY_VOLTS 1.4
#define PCDLY_SIEMENS 10.0
#define LEAST_AMPS 1e-8

void
am_writer_start (Part *part, Writer *self)
{
  self->shifted_clock_at = TIME_LONG_AGO;
  for (int pin = PIN_PCDLY1; pin <= PIN_PCDLY2; pin++)
    part_source (part, pin, PCDLY_VOLTS * PCDLY_SIEMENS, PCDLY_SIEMENS);
}

void
am_writer_begin (Writer *self)
{
  *self = (Writer){ .shift = -1, .has_answered = self->has_answered, .shifted_clock_at = TIME_LONG_AGO };
}

static double
resistor_amps (Part *part, int pin)
{
  double amps = part_is_on_supply (part, pin) ? 0 : (part_volts (part, pin) - PCDLY_VOLTS) * PCDLY_SIEMENS;

  if (amps >= LEAST_AMPS)
    return amps;
  part_report (part, DIAGNOSTIC_WIRING, pin,
               _ ("%s has no resistor to VCC, so nothing is precompensated. Wire one to each PCDLY pin, or keep "
                  "PCEN_SD low while writing."),
               part_config (part)->pins[pin].name);
  return 0;
}

static double
measure_shift (Part *part, double bit_time)
{
  double first = resistor_amps (part, PIN_PCDLY1), second = resistor_amps (part, PIN_PCDLY2);
  if (first == 0 || second == 0)
    return 0;

  double asked = SHIFT_FOR_EQUAL_RESISTORS * bit_time * second / first;
  double shift = fmin (fmax (asked, fmax (LEAST_SHIFT * bit_time, LEAST_SHIFT_PS)), MOST_SHIFT * bit_time);
  if (fabs (asked - shift) > SHIFT_TOLERANCE * shift) {
    g_autofree char *asked_text = quantity_format (asked / PS_PER_SECOND, UNIT_SECOND, 3);
    g_autofree char *shift_text = quantity_format (shift / PS_PER_SECOND, UNIT_SECOND, 3);
    part_report (part, DIAGNOSTIC_FORBIDDEN, PIN_PCDLY1,
                 _ ("The resistors on PCDLY1 and PCDLY2 ask for a shift of %s, but it must be 1 to 20%% of a bit "
                    "and at least 2 ns, so %s is used. Change their ratio."),
                 asked_text, shift_text);
  }
  return shift;
}

/* A neighbour one bit away would push the pulse from it, so the pulse is written towards it. */
static double
precompensate (Part *part, Am9581 *chip, int cell)
{
  Writer *self = &chip->writer;
  int direction = (int) (self->cells >> (cell - 2) & 1) - (int) (self->cells >> (cell + 2) & 1);

  if (direction == 0 || chip->setting->format == AM9581_FM || !am_is_high (part, PIN_PCEN_SD))
    return 0;
  if (self->shift < 0)
    self->shift = measure_shift (part, am_bit_time (chip));
  self->shifted_clock_at = self->clock_at;
  return direction * self->shift;
}

/* Writes the bit before the newest, beginning after `delay`. */
static void
write_bit (Part *part, Am9581 *chip, SimTime delay)
{
  enum { CLOCK_CELL = 3, DATA_CELL = 2 };

  double bit_time = am_bit_time (chip);

  for (int cell = CLOCK_CELL; cell >= DATA_CELL; cell--) {
    if ((chip->writer.cells >> cell & 1) == 0)
      continue;
    double shift = precompensate (part, chip, cell);
    SimTime rise = delay + part_timing (part, T_WRITE)
                   + llround ((NOMINAL_DELAY + (cell == DATA_CELL ? 0.5 : 0)) * bit_time + shift);
    part_drive (part, PIN_WRITE_DATA, LEVEL_HIGH, rise);
    part_drive (part, PIN_WRITE_DATA, LEVEL_LOW, rise + llround (PULSE_WIDTH * bit_time));
    part_probe_at (part, PROBE_PRECOMP, part_now (part) + rise, shift / PS_PER_SECOND);
  }
}

void
am_writer_end (Part *part, Am9581 *chip)
{
  Writer *self = &chip->writer;

  if (!self->has_bit || !am_is_selected (chip))
    return;
  self->cells <<= 2;
  write_bit (part, chip, MAX (self->clock_at + llround (am_bit_time (chip)) - part_now (part), 0));
}

static void
begin_mark (Part *part, Am9581 *chip)
{
  am_check_known (part, PIN_FAM0);
  am_check_known (part, PIN_FAM1);
  chip->writer.mark = chip->setting->mark;
  chip->writer.mark_bits_left = chip->setting->mark_bits;
  chip->writer.has_answered = true;
  if (chip->setting->dump != DUMP_NONE)
    part_report (part, DIAGNOSTIC_FORBIDDEN, PIN_AMC,
                 _ ("AMC asks for a mark to be written, but FAM1 and FAM0 choose a dump mode, which has none. Set "
                    "FAM0 low."));
}

/* The clock cell and the data cell of the bit that this clock takes. */
static guint
encode (Part *part, Am9581 *chip)
{
  Writer *self = &chip->writer;

  if (self->mark_bits_left == 0 && !self->has_answered && am_is_high (part, PIN_AMC))
    begin_mark (part, chip);
  if (self->mark_bits_left > 0) {
    if (--self->mark_bits_left == 0 && self->has_answered)
      part_drive (part, PIN_AMF, LEVEL_HIGH, part_timing (part, T_AMF_WRITE));
    return self->mark >> 2 * self->mark_bits_left & 3;
  }
  am_check_known (part, PIN_WTDATA);

  bool bit = am_is_high (part, PIN_WTDATA);
  bool has_clock = chip->setting->format == AM9581_FM || (!bit && (self->cells & 1) == 0);
  return 2u * has_clock + bit;
}

void
am_writer_on_clock (Part *part, Am9581 *chip)
{
  Writer *self = &chip->writer;

  if (am_is_rll (chip)) {
    if (part_is_wired (part, PIN_WRITE_DATA))
      part_report (part, DIAGNOSTIC_FORBIDDEN, PIN_WG,
                   _ ("The chip writes nothing in RLL mode. Take the write pulses from an outside encoder."));
    return;
  }
  self->cells = self->cells << 2 | encode (part, chip);
  if (self->has_bit)
    write_bit (part, chip, 0);
  else
    self->first_clock_at = part_now (part);
  self->has_bit = true;
  self->clock_at = part_now (part);
}
