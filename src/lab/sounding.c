#include "lab/sounding.h"

#include "sim/simulation.h"
#include "sim/stream.h"

#include <complex.h>

#define PULSE_VOLTS 0.2
#define PULSE_WIDTH NS (2)
#define PULSE_REACH 6 /* deviations from its start to its top */
#define SOURCE_SIEMENS 1e3
#define MOST_UNLIKENESS 0.02

/* The filter's part works in blocks, so its output is read a little after the fact. */
#define READ_LAG NS (100)

enum { PIN_SEND1, PIN_SEND2, PIN_HEAR1, PIN_HEAR2, N_METER_PINS };

enum { EVENTS_PER_LOOK = 5000 };

/* A rising pulse and then a falling one. Their difference is free of any offset. */
typedef struct {
  SimTime end;
  gint64 first;
  float *heard; /* twice the meter's `length` */
  gint64 n_heard;
} Shot;

typedef struct {
  GArray *shots;
  guint next; /* to be heard */
  SimTime step;
  gint64 length; /* in samples, from one pulse to the next */
  double width;
} Meter;

static Meter *
meter_of (const Part *part)
{
  return part_config (part)->data;
}

static void
meter_start (Part *part, G_GNUC_UNUSED void *state)
{
  Meter *self = meter_of (part);

  self->step = part_stream_step (part);
  self->length = (SOUNDING_TIME - 4 * READ_LAG) / 2 / self->step;
  self->width = fmax (2, (double) PULSE_WIDTH / (double) self->step);
  for (guint i = 0; i < self->shots->len; i++) {
    Shot *shot = &g_array_index (self->shots, Shot, i);
    shot->first = (shot->end - SOUNDING_TIME + READ_LAG) / self->step;
    shot->heard = g_new0 (float, 2 * self->length);
  }
  part_source (part, PIN_SEND1, 0, SOURCE_SIEMENS);
  part_source (part, PIN_SEND2, 0, SOURCE_SIEMENS);
  part_start_timer (part, 0, g_array_index (self->shots, Shot, 0).end - SOUNDING_TIME);
}

static double
bell (double width, gint64 sample)
{
  double away = (double) sample / width - PULSE_REACH;

  return fabs (away) <= PULSE_REACH ? exp (-away * away / 2) : 0;
}

static void
meter_produce (Part *part, G_GNUC_UNUSED void *state, G_GNUC_UNUSED int pin, gint64 first, int count, float *volts)
{
  const Meter *self = meter_of (part);

  memset (volts, 0, (size_t) count * sizeof *volts);
  for (guint i = 0; i < self->shots->len; i++) {
    gint64 since = first - g_array_index (self->shots, Shot, i).first;
    for (int n = 0; n < count && since > -count && since < 2 * self->length; n++)
      volts[n] +=
        (float) (PULSE_VOLTS / 2 * (bell (self->width, since + n) - bell (self->width, since + n - self->length)));
  }
}

static void
meter_on_event (Part *part, G_GNUC_UNUSED void *state, const PartEvent *event)
{
  Meter *self = meter_of (part);

  if (!event_timer (event, 0))
    return;

  Shot *shot = &g_array_index (self->shots, Shot, self->next);
  gint64 due = MIN ((event->time - READ_LAG) / self->step - shot->first, 2 * self->length);
  while (shot->n_heard < due) {
    int count = (int) MIN (due - shot->n_heard, STREAM_MOST_SAMPLES);
    part_read_pair (part, PIN_HEAR1, PIN_HEAR2, shot->first + shot->n_heard, count, shot->heard + shot->n_heard);
    shot->n_heard += count;
  }
  if (due < 2 * self->length)
    part_start_timer (part, 0, READ_LAG / 2);
  else if (++self->next < self->shots->len)
    part_start_timer (part, 0, shot[1].end - SOUNDING_TIME - event->time);
}

static const PartPin pins[N_METER_PINS] = {
  [PIN_SEND1] = { "SEND1", 0, PIN_ANALOG_OUT, "", PIN_STREAM_OUT },
  [PIN_SEND2] = { "SEND2", 0, PIN_ANALOG_OUT, "", PIN_STREAM_OUT | PIN_STREAM_PAIRED },
  [PIN_HEAR1] = { "HEAR1", 0, PIN_ANALOG_IN, "", PIN_STREAM_IN },
  [PIN_HEAR2] = { "HEAR2", 0, PIN_ANALOG_IN, "", PIN_STREAM_IN | PIN_STREAM_PAIRED },
};

static const PartType meter_type = {
  .id = "meter",
  PART_TABLE (pins),
  .n_timers = 1,
  .start = meter_start,
  .on_event = meter_on_event,
  .produce = meter_produce,
};

/* The part's pin that the meter's pin is for, or -1. */
static int
find_partner (const PartConfig *part, int meter_pin)
{
  PinFlags flag = meter_pin < PIN_HEAR1 ? PIN_FILTER_IN : PIN_FILTER_OUT;

  for (size_t i = 0; i < part->n_pins; i++)
    if ((part->pins[i].flags & flag) != 0)
      return (int) i + meter_pin % 2;
  return -1;
}

const PartConfig *
sounding_find_filter (const Netlist *netlist)
{
  for (guint i = 0; netlist != NULL && i < netlist->parts->len; i++)
    if (find_partner (netlist->parts->pdata[i], PIN_SEND1) >= 0)
      return netlist->parts->pdata[i];
  return NULL;
}

/* The filter's inputs leave their nets, and its outputs stay on theirs. */
static void
attach_meter_pin (Netlist *copy, guint filter, int meter_pin)
{
  PinRef own = { copy->parts->len - 1, (guint) meter_pin };
  PinRef partner = { filter, (guint) find_partner (copy->parts->pdata[filter], meter_pin) };

  for (guint i = 0; i < copy->nets->len; i++) {
    GArray *refs = ((NetSpec *) copy->nets->pdata[i])->pins;
    for (guint j = 0; j < refs->len; j++) {
      PinRef ref = g_array_index (refs, PinRef, j);
      if (ref.part != partner.part || ref.pin != partner.pin)
        continue;
      if (meter_pin >= PIN_HEAR1) {
        g_array_append_val (refs, own);
        return;
      }
      g_array_remove_index (refs, j);
    }
  }
  g_array_append_vals (netlist_add_net (copy, pins[meter_pin].name)->pins, (PinRef[]){ own, partner }, 2);
}

/* It borrows every part. */
static Netlist *
copy_with_meter (const Netlist *netlist, const PartConfig *filter, PartConfig *meter)
{
  Netlist *copy = netlist_new ();
  guint index = 0;

  copy->sample_step = netlist->sample_step;
  g_ptr_array_set_free_func (copy->parts, NULL);
  g_ptr_array_extend (copy->parts, netlist->parts, NULL, NULL);
  g_ptr_array_find (copy->parts, filter, &index);
  netlist_add_part (copy, meter);
  for (guint i = 0; i < netlist->nets->len; i++) {
    const NetSpec *net = netlist->nets->pdata[i];
    g_array_append_vals (netlist_add_net (copy, net->name)->pins, net->pins->data, net->pins->len);
  }
  for (int pin = 0; pin < N_METER_PINS; pin++)
    attach_meter_pin (copy, index, pin);
  return copy;
}

static Sounding
judge_shot (const Meter *meter, const Shot *shot)
{
  Sounding self = { shot->end, time_to_seconds (meter->step), meter->width,
                    g_array_new (FALSE, FALSE, sizeof (float)) };
  const float *rising = shot->heard, *falling = shot->heard + meter->length;
  double offset = rising[meter->length - 1] + falling[meter->length - 1], peak = 0, unlikeness = 0;

  for (gint64 i = 0; i < meter->length; i++) {
    float value = (float) ((rising[i] - falling[i]) / (2 * PULSE_VOLTS));
    g_array_append_val (self.echo, value);
    peak = fmax (peak, fabsf (rising[i] - falling[i]));
    unlikeness = fmax (unlikeness, fabs (rising[i] + falling[i] - offset));
  }
  self.steady = unlikeness <= MOST_UNLIKENESS * peak;
  return self;
}

static void
shot_clear (void *shot)
{
  g_free (((Shot *) shot)->heard);
}

static void
sounding_clear (void *sounding)
{
  g_array_unref (((Sounding *) sounding)->echo);
}

GArray *
soundings_take (const Netlist *netlist, const PartConfig *filter, const SimTime *ends, guint n_ends,
                GCancellable *cancellable, GError **error)
{
  g_autoptr (GArray) shots = g_array_new (FALSE, FALSE, sizeof (Shot));
  Meter meter = { shots };
  PartConfig config = { (char *) meter_type.id, &meter_type, .pins = pins, .n_pins = N_METER_PINS, .data = &meter };

  g_array_set_clear_func (shots, shot_clear);
  for (guint i = 0; i < n_ends; i++)
    g_array_append_vals (shots, &(Shot){ ends[i] }, 1);

  g_autoptr (Netlist) copy = copy_with_meter (netlist, filter, &config);
  g_autoptr (Simulation) simulation = simulation_new (copy, &(SimOptions){ .skip_unheard = true }, error);
  if (simulation == NULL)
    return NULL;
  while (!simulation_advance (simulation, ends[n_ends - 1], EVENTS_PER_LOOK))
    if (g_cancellable_is_cancelled (cancellable))
      return NULL;
  if (meter.next < n_ends) {
    g_set_error (error, PLATTER_ERROR, ERROR_BAD_VALUE,
                 _ ("The circuit stops before its filter can be measured. Run it to see why."));
    return NULL;
  }

  GArray *soundings = g_array_new (FALSE, FALSE, sizeof (Sounding));
  g_array_set_clear_func (soundings, sounding_clear);
  for (guint i = 0; i < n_ends; i++) {
    Sounding sounding = judge_shot (&meter, &g_array_index (shots, Shot, i));
    g_array_append_val (soundings, sounding);
  }
  return soundings;
}

/* The transform of time × echo, over that of the echo, has the group delay as its real part. */
ResponsePoint
sounding_response (const Sounding *self, double hertz)
{
  double radians = 2 * G_PI * hertz * self->step;
  double complex turn = cexp (-I * radians), phasor = 1, out = 0, timed = 0, in = 0;

  for (guint i = 0; i < self->echo->len; i++, phasor *= turn) {
    double complex term = g_array_index (self->echo, float, i) * phasor;
    out += term;
    timed += i * term;
    in += bell (self->width, i) * phasor;
  }
  return (ResponsePoint){ hertz, cabs (out / in),
                          cabs (out) > 0 ? (creal (timed / out) - PULSE_REACH * self->width) * self->step : 0 };
}
