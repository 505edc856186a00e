#include "parts/sources/balanced.h"
#include "parts/sources/voltage-steps.h"

enum { PARAM_AMPLITUDE = BALANCED_N_PARAMS, PARAM_FREQUENCY, PARAM_PHASE, PARAM_HARMONIC, PARAM_STEPS };

static const PartParam params[] = {
  BALANCED_PARAMS,
  [PARAM_AMPLITUDE] = { "amplitude", N_ ("Peak to peak, between the outputs"), PARAM_QUANTITY, UNIT_VOLT, "100mV",
                        0, 100 },
  [PARAM_FREQUENCY] = { "frequency", N_ ("Of the sine wave"), PARAM_QUANTITY, UNIT_HERTZ, "5MHz", 1, 1e9 },
  [PARAM_PHASE] = { "phase", N_ ("At time 0, in degrees"), PARAM_QUANTITY, UNIT_NONE, "0", -360, 360 },
  [PARAM_HARMONIC] = { "second-harmonic", N_ ("Makes the positive peaks taller, and the negative shorter, by this"),
                       PARAM_QUANTITY, UNIT_PERCENT, "0%", -1, 1 },
  [PARAM_STEPS] = { "steps", N_ ("Later amplitudes, as times and voltages: 20us 200mV; 40us 50mV"), PARAM_TEXT,
                    .preset = "" },
};

/* Each span of samples turns on from its own exact phase, so a sample is the same however it is asked for. */
enum { SPAN = 128 };

typedef struct {
  double cosines[SPAN], sines[SPAN];
  gint64 span;
  double cosine, sine; /* at the start of that span */
  guint next_step;
  double amplitude;
} Sine;

static bool
sine_configure (PartConfig *config, G_GNUC_UNUSED const PartContext *context, GError **error)
{
  return voltage_steps_configure (config, PARAM_STEPS, PARAM_AMPLITUDE, error);
}

static double
angle_after (const Part *part, gint64 samples)
{
  double turns = part_param (part, PARAM_FREQUENCY) * time_to_seconds (samples * part_stream_step (part));
  return 2 * G_PI * (turns - floor (turns));
}

static void
sine_start (Part *part, void *state)
{
  Sine *self = state;

  balanced_start (part, state);
  balanced_check_frequency (part,
                            part_param (part, PARAM_FREQUENCY) * (part_param (part, PARAM_HARMONIC) != 0 ? 2 : 1));
  for (int i = 0; i < SPAN; i++) {
    self->cosines[i] = cos (angle_after (part, i));
    self->sines[i] = sin (angle_after (part, i));
  }
  self->span = -1;
  self->amplitude = part_param (part, PARAM_AMPLITUDE);
}

static void
sine_produce (Part *part, void *state, G_GNUC_UNUSED int pin, gint64 first, int count, float *volts)
{
  Sine *self = state;
  const GArray *steps = part_data (part);
  double harmonic = part_param (part, PARAM_HARMONIC);

  for (gint64 n = first; n < first + count; n++) {
    if (n / SPAN != self->span) {
      self->span = n / SPAN;
      double angle = angle_after (part, self->span * SPAN) + part_param (part, PARAM_PHASE) * G_PI / 180;
      self->cosine = cos (angle);
      self->sine = sin (angle);
    }
    while (self->next_step < steps->len
           && g_array_index (steps, VoltageStep, self->next_step).time <= n * part_stream_step (part))
      self->amplitude = g_array_index (steps, VoltageStep, self->next_step++).volts;
    double sine = self->sine * self->cosines[n % SPAN] + self->cosine * self->sines[n % SPAN];
    volts[n - first] = (float) (self->amplitude / 4 * (sine + harmonic * (2 * sine * sine - 1)));
  }
}

const PartType sine_source_type = {
  .id = "sine-source",
  .title = N_ ("Sine source"),
  .help = N_ ("A sine wave between two balanced outputs, for the read channel’s sampled inputs. Its amplitude can "
              "change in timed steps."),
  .group = GROUP_SOURCES,
  .symbol.values = "amplitude frequency",
  PART_TABLE_AS (pins, balanced_pins),
  PART_TABLE (params),
  .state_size = sizeof (Sine),
  .configure = sine_configure,
  .start = sine_start,
  .produce = sine_produce,
};
