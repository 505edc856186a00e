#include "parts/chips/dp84910/dp84910.h"
#include "signal/vector.h"
#include "sim/stream.h"
#include "sim/topology.h"

static const int inputs[N_STAGES] = { PIN_AMPIN1, PIN_FIN1, PIN_CHAN1 };
static const int outputs[N_STAGES - 1] = { PIN_AMPOUT1, PIN_FOUT1 };

void
dp_bias_pair (Part *part, int pin, double volts, double ohms)
{
  part_source (part, pin, volts / ohms, 1 / ohms);
  part_source (part, pin + 1, volts / ohms, 1 / ohms);
}

static bool
comes_from_stage_before (const Part *part, DpStage stage)
{
  return stage != STAGE_AMPLIFIER
         && (part_shares_network (part, inputs[stage], outputs[stage - 1])
             || part_shares_network (part, inputs[stage], outputs[stage - 1] + 1));
}

/* A pin on no net reads as zero, where the real one rests at its bias. */
static float
missing_bias (const Part *part, int pin)
{
  return part_is_on_net (part, pin) ? 0 : (float) DP_INPUT_BIAS_VOLTS;
}

void
dp_links_start (Part *part, DpLinks *self)
{
  for (DpStage stage = 0; stage < N_STAGES; stage++) {
    int pin = inputs[stage];
    bool is_reached = part_stream_reaches (part, pin) || part_stream_reaches (part, pin + 1);

    self->is_wired[stage] = part_is_wired (part, pin) || part_is_wired (part, pin + 1);
    self->is_fed[stage] = comes_from_stage_before (part, stage) ? self->is_fed[stage - 1] : is_reached;
    self->offsets[stage] = missing_bias (part, pin) - missing_bias (part, pin + 1);
  }
}

void
dp_links_read (Part *part, const DpLinks *self, DpStage stage, gint64 first, int count, float *volts)
{
  part_read_pair (part, inputs[stage], inputs[stage] + 1, first, count, volts);
  if (self->offsets[stage] != 0)
    vector_scale (volts, volts, 1, self->offsets[stage], count);
}

static const char *
pin_name (const Part *part, int pin)
{
  return part_config (part)->pins[pin].name;
}

/* Whether anything waits for the signal, here or further on. */
static bool
is_awaited (const Part *part, const DpLinks *self, DpStage stage)
{
  return self->is_wired[stage] || self->is_wired[STAGE_DETECTOR] || part_is_wired (part, PIN_DIFC1);
}

static void
check_link (Part *part, const DpLinks *self, DpStage stage, int side)
{
  int pin = inputs[stage] + side, output = outputs[stage - 1] + side;

  if (part_find_attached (part, pin, part_config (part)->type, output) == part)
    part_report (part, DIAGNOSTIC_WIRING, pin,
                 _ ("%s is wired straight to %s, which upsets a real chip’s bias. Put 1 nF between them."),
                 pin_name (part, pin), pin_name (part, output));
  else if (!part_stream_reaches (part, pin) && is_awaited (part, self, stage) && (side == 0 || self->is_fed[stage]))
    part_report (part, DIAGNOSTIC_WIRING, pin,
                 _ ("No signal reaches %s: the link from %s is open. Join each pin of the pair through 1 nF."),
                 pin_name (part, pin), pin_name (part, output));
}

bool
dp_links_lack_source (const DpLinks *self)
{
  return !self->is_fed[STAGE_AMPLIFIER] && !self->is_fed[STAGE_FILTER] && !self->is_fed[STAGE_DETECTOR];
}

bool
dp_links_lack_input (const Part *part, const DpLinks *self)
{
  return !self->is_wired[STAGE_AMPLIFIER] && comes_from_stage_before (part, STAGE_FILTER);
}

void
dp_links_check (Part *part, const DpLinks *self)
{
  for (int side = 0; side < 2; side++) {
    int pin = PIN_AMPIN1 + side;
    if (self->is_fed[STAGE_AMPLIFIER] && !part_is_wired (part, pin))
      part_report (part, DIAGNOSTIC_WIRING, pin,
                   _ ("%s is open, so only one side of the signal gets in. Couple it to the source through 1 nF."),
                   pin_name (part, pin));
    for (DpStage stage = STAGE_FILTER; stage < N_STAGES; stage++)
      if (self->is_fed[stage - 1])
        check_link (part, self, stage, side);
  }
}
