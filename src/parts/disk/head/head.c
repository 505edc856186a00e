#include "parts/disk/head/head.h"
#include "signal/noise.h"
#include "signal/vector.h"

#define BIAS_VOLTS 2.5
#define OUTPUT_SIEMENS 0.1

enum { PIN_FLUX, PIN_OUT1, PIN_OUT2, PIN_SERVO };

static const PartPin pins[] = {
  [PIN_FLUX] = { "IN", 0, PIN_IN, N_ ("Each rising edge is a flux transition"), PIN_RISE_ONLY | PIN_OPEN_LOW },
  [PIN_OUT1] = { "OUT1", 0, PIN_ANALOG_OUT, N_ ("Half of the signal, on 2.5 V and behind 10 Ω"), PIN_STREAM_OUT },
  [PIN_OUT2] = { "OUT2", 0, PIN_ANALOG_OUT, N_ ("The other half, inverted"), PIN_STREAM_OUT | PIN_STREAM_PAIRED },
  [PIN_SERVO] = { "SERVO", 0, PIN_OUT, N_ ("High while a servo field is on the outputs") },
};

static const PartParam params[] = {
  [PARAM_AMPLITUDE] = { "amplitude", N_ ("From a lone positive peak to a lone negative one, between the outputs"),
                        PARAM_QUANTITY, UNIT_VOLT, "100mV", 0, 10 },
  [PARAM_STEPS] = { "steps", N_ ("Later amplitudes, each after its time: 20us 50mV; 40us 150mV"), PARAM_TEXT,
                    .preset = "" },
  [PARAM_PW50] = { "pw50", N_ ("Width of a lone pulse at half its height"), PARAM_QUANTITY, UNIT_SECOND, "50ns",
                   5e-9, 5e-6 },
  [PARAM_NOISE] = { "noise", N_ ("Noise between the outputs, as a standard deviation"), PARAM_QUANTITY, UNIT_VOLT,
                    "0V", 0, 1 },
  [PARAM_BANDWIDTH] = { "bandwidth", N_ ("Where the noise is 3 dB down"), PARAM_QUANTITY, UNIT_HERTZ, "30MHz", 1e3,
                        2e8 },
  [PARAM_SEED] = { "seed", N_ ("Chooses the noise"), PARAM_INTEGER, UNIT_NONE, "1", 0, G_MAXUINT32 },
  [PARAM_ASYMMETRY] = { "asymmetry", N_ ("How much higher positive pulses are, and negative ones lower"),
                        PARAM_QUANTITY, UNIT_PERCENT, "0%", -0.9, 0.9 },
  [PARAM_SHOULDERS] = { "shoulders",
                        N_ ("Height of a smaller pulse on either side of each; negative for undershoot"),
                        PARAM_QUANTITY, UNIT_PERCENT, "0%", -0.5, 0.9 },
  [PARAM_SHOULDER_DISTANCE] = { "shoulder-distance", N_ ("From a peak to its shoulders, in PW50s"), PARAM_QUANTITY,
                                UNIT_NONE, "1.5", 0.75, 2.5 },
  [PARAM_DROPOUTS] = { "dropouts", N_ ("Weak stretches, each with its time, its length and its loss: 1ms 2us 80%"),
                       PARAM_TEXT, .preset = "" },
  [PARAM_SERVO_PERIOD] = { "servo-period", N_ ("From each servo field to the next; 0 for none"), PARAM_QUANTITY,
                           UNIT_SECOND, "0s", 0, 1 },
  [PARAM_SERVO_START] = { "servo-start", N_ ("When the first servo field begins"), PARAM_QUANTITY, UNIT_SECOND,
                          "20us", 1e-9, 1e3 },
  [PARAM_SERVO_FREQUENCY] = { "servo-frequency", N_ ("Of the signal in a servo field; a cycle has two transitions"),
                              PARAM_QUANTITY, UNIT_HERTZ, "5MHz", 1e4, 1e8 },
  [PARAM_SERVO_AMPLITUDE] = { "servo-amplitude", N_ ("Of a servo field, as a share of the data’s"), PARAM_QUANTITY,
                              UNIT_PERCENT, "100%", 0, 10 },
  [PARAM_SERVO_AGC] = { "servo-agc", N_ ("Length of the AGC field, which comes before the bursts"), PARAM_QUANTITY,
                        UNIT_SECOND, "4us", 0, 1e-2 },
  [PARAM_SERVO_BURST] = { "servo-burst", N_ ("Length of each of the four bursts"), PARAM_QUANTITY, UNIT_SECOND,
                          "1.6us", 1e-8, 1e-2 },
  [PARAM_SERVO_GAP] = { "servo-gap", N_ ("The silence before the AGC field, before each burst and after the last"),
                        PARAM_QUANTITY, UNIT_SECOND, "200ns", 0, 1e-2 },
  [PARAM_TRACK_OFFSET] = { "track-offset",
                           N_ ("How far the head is off the track, as a share of the track’s pitch"),
                           PARAM_QUANTITY, UNIT_PERCENT, "0%", -10, 10 },
  [PARAM_TRACK_SWEEP] = { "track-sweep", N_ ("What the offset grows by from each servo field to the next"),
                          PARAM_QUANTITY, UNIT_PERCENT, "0%", -10, 10 },
};

enum { PROBE_SIGNAL, PROBE_TRACK_OFFSET };

static const PartProbe probes[] = {
  [PROBE_SIGNAL] = { "signal", N_ ("OUT1 minus OUT2"), TRACE_LINE, UNIT_VOLT },
  [PROBE_TRACK_OFFSET] = { "track-offset", N_ ("Where the head is in each servo field"), TRACE_STEPS,
                           UNIT_PERCENT },
};

enum { TIMER_SERVO, TIMER_CATCH_UP, N_TIMERS };

/* A step of the amplitude, or a dropout. */
typedef struct {
  SimTime time, length;
  double value;
} Change;

typedef struct {
  GArray *steps, *dropouts;
} Changes;

typedef struct {
  PulseTrain train;
  ServoTrack servo;
  bool in_servo_field, was_positive;
  double amplitude;
  guint next_step, next_dropout;
  gint64 n_samples; /* worked out */
  bool is_needed;   /* anything takes them */
} Head;

static void
changes_free (void *data)
{
  Changes *self = data;

  g_array_unref (self->steps);
  g_array_unref (self->dropouts);
  g_free (self);
}

static bool
parse_changes (GArray *changes, const char *text, const PartParam *value_param, bool has_length, GError **error)
{
  g_auto (GStrv) words = quantity_split (text);
  guint group = has_length ? 3 : 2;
  SimTime free_from = 0;

  if (g_strv_length (words) % group != 0)
    return FAIL (error, ERROR_BAD_VALUE, "%s",
                 has_length ? _ ("Each needs a time, a length and a loss, such as 1ms 2us 80%.")
                            : _ ("Each needs a time and an amplitude, such as 20us 50mV."));
  for (char **word = words; *word != NULL; word += group) {
    Change change = { 0 };
    ParamValue value;
    if (!quantity_parse_time (word[0], &change.time, error)
        || (has_length && !quantity_parse_time (word[1], &change.length, error))
        || !part_param_parse (value_param, word[group - 1], &value, error))
      return false;
    if (change.time < free_from)
      return FAIL (error, ERROR_BAD_VALUE, _ ("%s does not come after the one before it. Put them in time order."),
                   word[0]);
    change.value = value.number;
    free_from = change.time + MAX (change.length, 1);
    g_array_append_val (changes, change);
  }
  return true;
}

static bool
check_servo (const PartConfig *config, GError **error)
{
  ServoTrack servo = servo_track_new (config);
  g_autofree char *length = quantity_format_time (servo_track_field_length (&servo), 4);

  if (servo.period == 0)
    return true;
  if (servo.next == TIME_NEVER)
    return FAIL (error, ERROR_BAD_VALUE,
                 _ ("A burst holds no whole cycle. Raise “servo-burst” or “servo-frequency”."));
  return servo.period > servo_track_field_length (&servo)
         || FAIL (error, ERROR_BAD_VALUE, _ ("A servo field lasts %s. Make “servo-period” longer than that."),
                  length);
}

static bool
head_configure (PartConfig *config, G_GNUC_UNUSED const PartContext *context, GError **error)
{
  static const PartParam loss = { .kind = PARAM_QUANTITY, .unit = UNIT_PERCENT, .max = 1 };
  Changes *self = g_new (Changes, 1);

  *self = (Changes){ g_array_new (FALSE, FALSE, sizeof (Change)), g_array_new (FALSE, FALSE, sizeof (Change)) };
  part_config_keep (config, self, changes_free);
  if (!parse_changes (self->steps, config->values[PARAM_STEPS].text, &params[PARAM_AMPLITUDE], false, error))
    return FAIL_IN (error, "steps");
  if (!parse_changes (self->dropouts, config->values[PARAM_DROPOUTS].text, &loss, true, error))
    return FAIL_IN (error, "dropouts");
  return check_servo (config, error);
}

static void
head_start (Part *part, void *state)
{
  Head *self = state;

  pulse_train_init (&self->train, part);
  self->servo = servo_track_new (part_config (part));
  self->amplitude = part_param (part, PARAM_AMPLITUDE);
  part_source (part, PIN_OUT1, BIAS_VOLTS * OUTPUT_SIEMENS, OUTPUT_SIEMENS);
  part_source (part, PIN_OUT2, BIAS_VOLTS * OUTPUT_SIEMENS, OUTPUT_SIEMENS);
  part_preset (part, PIN_SERVO, LEVEL_LOW);
  if (self->servo.period > 0)
    part_start_timer (part, TIMER_SERVO, self->servo.start);
  part_start_timer (part, TIMER_CATCH_UP, 0);
}

/* Times never go back. */
static double
amplitude_at (Head *self, const Changes *changes, SimTime time)
{
  for (; self->next_step < changes->steps->len; self->next_step++) {
    const Change *step = &g_array_index (changes->steps, Change, self->next_step);
    if (step->time > time)
      break;
    self->amplitude = step->value;
  }
  for (; self->next_dropout < changes->dropouts->len; self->next_dropout++) {
    const Change *dropout = &g_array_index (changes->dropouts, Change, self->next_dropout);
    if (time < dropout->time + dropout->length)
      return self->amplitude * (time >= dropout->time ? 1 - dropout->value : 1);
  }
  return self->amplitude;
}

static void
add_pulse (const Part *part, Head *self, SimTime peak, double share)
{
  double height = amplitude_at (self, part_data (part), peak) / 2;

  pulse_train_add (&self->train, peak, height * (share + fabs (share) * part_param (part, PARAM_ASYMMETRY)));
}

/* Those that have begun by `time`. */
static void
add_servo_pulses (const Part *part, Head *self, SimTime time)
{
  while (self->servo.next <= time + self->train.reach) {
    SimTime peak = self->servo.next;
    add_pulse (part, self, peak, servo_track_take (&self->servo) * part_param (part, PARAM_SERVO_AMPLITUDE));
    self->was_positive = false;
  }
}

static void
take_transition (const Part *part, Head *self)
{
  SimTime peak = part_now (part) + self->train.reach;

  add_servo_pulses (part, self, part_now (part));
  if (servo_track_covers (&self->servo, peak))
    return;
  self->was_positive = !self->was_positive;
  add_pulse (part, self, peak, self->was_positive ? 1 : -1);
}

static void
head_produce (Part *part, void *state, G_GNUC_UNUSED int pin, gint64 first, int count, float *volts)
{
  Head *self = state;
  float signal[STREAM_MOST_SAMPLES + PULSE_TRAIN_SLACK];

  add_servo_pulses (part, self, (first + count - 1) * self->train.step);
  pulse_train_sum (&self->train, first, count, signal);
  if (part_param (part, PARAM_NOISE) > 0)
    noise_add (&(Noise){ (guint64) part_param (part, PARAM_SEED), part_param (part, PARAM_NOISE),
                         part_param (part, PARAM_BANDWIDTH) },
               part_stream_step (part), first, count, signal);
  part_probe_stream (part, PROBE_SIGNAL, first, count, signal);
  vector_scale (volts, signal, 0.5f, 0, count);
  self->n_samples = first + count;
}

/* While nothing reads the outputs, this keeps the probe going and the pulses from piling up. */
static void
catch_up (Part *part, void *state)
{
  Head *self = state;
  float unread[STREAM_MOST_SAMPLES];

  part_stream_catch_up (part, PIN_OUT1);
  while (self->is_needed && self->n_samples < part_stream_due (part))
    head_produce (part, self, PIN_OUT1, self->n_samples,
                  (int) MIN (part_stream_due (part) - self->n_samples, STREAM_MOST_SAMPLES), unread);
}

static void
pass_servo_boundary (Part *part, Head *self)
{
  SimTime length = servo_track_field_length (&self->servo);

  self->in_servo_field = !self->in_servo_field;
  part_drive (part, PIN_SERVO, level_of (self->in_servo_field), 0);
  part_start_timer (part, TIMER_SERVO, self->in_servo_field ? length : self->servo.period - length);
  if (self->in_servo_field)
    part_probe (part, PROBE_TRACK_OFFSET,
                servo_track_offset (&self->servo, (part_now (part) - self->servo.start) / self->servo.period));
}

static void
head_on_event (Part *part, void *state, const PartEvent *event)
{
  Head *self = state;

  if (event->time == 0)
    self->is_needed = part_stream_is_used (part, PIN_OUT1) || part_is_probed (part, PROBE_SIGNAL);
  if (event_rose (event, PIN_FLUX) && self->is_needed)
    take_transition (part, self);
  if (event_timer (event, TIMER_SERVO))
    pass_servo_boundary (part, self);
  if (event_timer (event, TIMER_CATCH_UP) && self->is_needed) {
    catch_up (part, self);
    part_start_timer (part, TIMER_CATCH_UP, STREAM_MOST_LAG * self->train.step);
  }
}

static void
head_clear (void *state)
{
  pulse_train_clear (&((Head *) state)->train);
}

const PartType head_type = {
  .id = "head",
  .title = N_ ("Head and preamplifier"),
  .help = N_ ("Turns flux transitions into the millivolts that a read channel takes. They come from a drive or a "
              "capture, and become overlapping Lorentzian pulses of alternating sign, with noise. Each peaks 4 × "
              "PW50 after its edge on IN, and its tails fade out between 2 and 4 × PW50 from the peak. Servo "
              "fields take the data’s place while they last. It is no particular head, and does not write."),
  .group = GROUP_DISK,
  .symbol.label = N_ ("Head"),
  .symbol.values = "amplitude pw50",
  .symbol.left = "IN",
  .symbol.right = "OUT1 . OUT2 . SERVO",
  .optional = "IN; SERVO",
  PART_TABLE (pins),
  PART_TABLE (params),
  PART_TABLE (probes),
  .n_timers = N_TIMERS,
  .state_size = sizeof (Head),
  .configure = head_configure,
  .start = head_start,
  .on_event = head_on_event,
  .produce = head_produce,
  .finish = catch_up,
  .clear = head_clear,
};
