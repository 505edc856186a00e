#include "parts/chips/dp84910/dp84910.h"
#include "signal/lanes.h"
#include "sim/topology.h"

#include <string.h>

/* Keeps a signal that has died away from crossing on rounding errors. */
#define ZERO_CROSS_HYSTERESIS 2e-6f
#define THRESHOLD_INTERVAL NS (256)
#define TEST_SETHYS_VOLTS 0.45
#define LEAST_SETHYS_VOLTS 1e-3
#define MOST_SETHYS_VOLTS 2.5
#define LEAST_SIGNAL_VOLTS 1e-3f
#define SWITCH_DELAY NS (10)

/* How far the gate channel is ahead of the time channel. The steps are the data sheet's; the start makes its
 * 5 MHz test read 80 ns, and lines the channels up at the power-on setting. */
static const SimTime gate_leads[] = { NS (17), NS (11), 0, NS (-11) };

/* The threshold. */

static int
threshold_pin (const Dp84910 *self)
{
  return self->control.servo_field ? PIN_SETHYSS : PIN_SETHYSD;
}

/* The tested thresholds, which differ from Table IIb's. */
static void
read_threshold (Part *part, Dp84910 *self)
{
  double swing = self->control.servo_field ? 0.216 : 0.147 + 0.036 * (7 - dp_field (&self->control, DP_HYS_VTH));
  float threshold = (float) (swing / 2 * part_volts (part, threshold_pin (self)) / TEST_SETHYS_VOLTS);

  threshold = MAX (threshold, ZERO_CROSS_HYSTERESIS);
  if (threshold != self->detector.threshold)
    part_probe (part, PROBE_THRESHOLD, threshold);
  self->detector.threshold = threshold;
  self->detector.threshold_due = part_now (part) + THRESHOLD_INTERVAL;
}

/* Missing parts. */

static void
check_threshold (Part *part, int pin)
{
  const char *name = part_config (part)->pins[pin].name;
  double volts = part_volts (part, pin);

  if (fabs (volts) < LEAST_SETHYS_VOLTS)
    part_report (part, DIAGNOSTIC_WIRING, pin,
                 _ ("%s has no voltage, so the threshold is zero and noise counts as peaks. Give it about 0.45 V, "
                    "from a divider on SVCC."),
                 name);
  else if (volts > MOST_SETHYS_VOLTS)
    part_report (part, DIAGNOSTIC_WIRING, pin,
                 _ ("%s is at %.1f V, which puts the threshold above the peaks. Give it about 0.45 V, from a "
                    "divider on SVCC."),
                 name, volts);
}

/* A bench for the qualifier alone needs no differentiator, and one with no signal needs nothing. */
static void
check_wiring (Part *part, Dp84910 *self, int count, const float *chan)
{
  DpDetector *detector = &self->detector;
  bool needs_peaks = part_is_wired (part, PIN_DIFC1) || part_is_wired (part, PIN_DIFC2)
                     || (detector->erdo_shown && part_is_on_net (part, PIN_ERDO))
                     || (dp_feeds_synchronizer (&self->control) && part_is_on_net (part, PIN_SDO));

  for (int n = 0; n < count; n++)
    detector->checked |= fabsf (chan[n]) > LEAST_SIGNAL_VOLTS;
  if (!detector->checked)
    return;
  if (needs_peaks || part_is_on_net (part, PIN_POLOUT))
    check_threshold (part, threshold_pin (self));
  if (needs_peaks && detector->differentiator.n_high_passes == 0)
    part_report (part, DIAGNOSTIC_WIRING, PIN_DIFC1,
                 _ ("The differentiator has no capacitor, so no peak is found. Wire 50 Ω and 180 pF in series from "
                    "DIFC1 to DIFC2."));
}

/* The comparators. */

/* How many steps before `at` the cubic through it and the three samples before it passes `level`. */
static float
steps_since_crossing (const float *at, float level)
{
  float over = at[0] - level, first = at[0] - at[-1], previous = at[-1] - at[-2];
  float second = first - previous, third = second - (previous - (at[-2] - at[-3]));

  /* It was the threshold that moved. */
  if (!(fabsf (over) < fabsf (first) && over * first > 0))
    return 1;

  float a = -first - second / 2 - third / 3, b = (second + third) / 2, c = -third / 6, s = over / first;
  float slope = a + s * (2 * b + 3 * c * s);
  if (slope * first < 0)
    s -= (over + s * (a + s * (b + s * c))) / slope;
  return CLAMP (s, 0, 1);
}

enum { MASK_BITS = 32 };

/* A bit for each sample: in `masks[0]` those over `level`, and in `masks[1]` those under its opposite. It reads
 * whole vectors, so the bits from `count` on mean nothing. */
static void mark_beyond (const float *volts, int count, float level, guint32 *masks);

LANES_KERNEL (mark_beyond, (const float *volts, int count, float level, guint32 *masks),
              (volts, count, level, masks))
{
  typedef guint32 Bits __attribute__ ((vector_size (sizeof (Lanes))));
  Bits bits = { 1, 2, 4, 8, 16, 32, 64, 128 }, over = { 0 }, under = { 0 };

  for (int n = 0; n < count; n += VECTOR_LANES, bits <<= VECTOR_LANES) {
    over |= bits & (Bits) (LANES_AT (volts + n) > level);
    under |= bits & (Bits) (LANES_AT (volts + n) < -level);
  }
  masks[0] = over[0] | over[1] | over[2] | over[3] | over[4] | over[5] | over[6] | over[7];
  masks[1] = under[0] | under[1] | under[2] | under[3] | under[4] | under[5] | under[6] | under[7];
}

/* Queues each flip, and counts them. `volts` has DP_LOOK_BACK samples before it and is filled up to a whole
 * vector. Its first sample comes out at `start`. */
static int
compare (DpComparator *self, const float *volts, int count, float level, SimTime start, SimTime step)
{
  int n_flips = 0;

  for (int base = 0; base < count; base += MASK_BITS) {
    int length = MIN (count - base, MASK_BITS);
    guint32 masks[2], ahead = G_MAXUINT32 >> (MASK_BITS - length);

    mark_beyond (volts + base, length, level, masks);
    for (; (masks[self->high] & ahead) != 0; n_flips++) {
      int bit = __builtin_ctz (masks[self->high] & ahead), n = base + bit;
      float since = steps_since_crossing (&volts[n], self->high ? -level : level);
      dp_edges_push (&self->delayed, start + n * step - (SimTime) (since * (float) step + 0.5f));
      self->high = !self->high;
      ahead &= ~1u << bit;
    }
  }
  memcpy (self->before, &volts[count - DP_LOOK_BACK], sizeof self->before);
  return n_flips;
}

/* The time of one of the flips just found, counting back from 1 for the last. */
static SimTime
recent_flip (const DpComparator *self, int back)
{
  return self->delayed.times[(self->delayed.tail - (guint) back) % DP_QUEUE_SIZE];
}

/* Outputs. */

static SimTime
delay_until (const Part *part, SimTime time)
{
  return MAX (time - part_now (part), 0);
}

static void
show_polarity (Part *part, const DpDetector *self, int n_flips)
{
  SimTime programmed = self->gate_delay - (DP_TIME_CHANNEL_DELAY - gate_leads[0]);

  for (int back = n_flips; back > 0; back--)
    part_drive (part, PIN_POLOUT, level_of (self->gate.high == (back % 2 == 1)),
                delay_until (part, recent_flip (&self->gate, back) - programmed));
}

static void
view_flips (Part *part, Dp84910 *self, DpViewLine line, const DpComparator *comparator, int n_flips)
{
  for (int back = n_flips; back > 0; back--)
    dp_view_take_edge (part, &self->view, line, recent_flip (comparator, back));
}

static void
issue_pulse (Part *part, Dp84910 *self, SimTime time)
{
  SimTime delay = delay_until (part, time);

  if (self->detector.erdo_shown && part_is_heard (part, PIN_ERDO)) {
    part_drive (part, PIN_ERDO, LEVEL_HIGH, delay);
    part_drive (part, PIN_ERDO, LEVEL_LOW, delay + part_timing (part, T_ERDO_WIDTH));
  }
  if (dp_feeds_synchronizer (&self->control))
    dp_synchronizer_take_pulse (part, self, part_now (part) + delay);
}

/* A peak counts if the gate has its sign and the last one that counted had the other. The gate is known up to
 * `horizon`; later peaks wait for the next block, whose own come no sooner than `next_peak`. */
static void
qualify (Part *part, Dp84910 *self, SimTime horizon, SimTime next_peak)
{
  DpDetector *detector = &self->detector;
  DpEdges *peaks = &detector->zero_cross.delayed;

  for (SimTime time; (time = dp_edges_next (peaks)) < horizon; dp_edges_pop (peaks)) {
    bool positive = peaks->high;
    if (dp_edges_level_at (&detector->gate.delayed, time) == positive && positive != detector->last_peak_positive) {
      detector->last_peak_positive = positive;
      issue_pulse (part, self, time);
    }
  }
  dp_edges_level_at (&detector->gate.delayed, MIN (horizon, next_peak) - 1);
}

/* After a break, the first sample is taken as having always been there. */
static void
restart (Part *part, DpDetector *self, float volts)
{
  dp_differentiator_reset (part, &self->differentiator);
  for (int i = 0; i < DP_LOOK_BACK; i++) {
    self->gate.before[i] = volts;
    self->zero_cross.before[i] = 0;
  }
  dp_edges_reset (&self->gate.delayed, self->gate.high);
  dp_edges_reset (&self->zero_cross.delayed, self->zero_cross.high);
  self->last_peak_positive = self->gate.high;
}

void
dp_detector_take_block (Part *part, Dp84910 *self, gint64 first, int count, const float *chan)
{
  DpDetector *detector = &self->detector;
  float signal_room[DP_LOOK_BACK + STREAM_MOST_SAMPLES], *signal = signal_room + DP_LOOK_BACK;
  float derivative_room[DP_LOOK_BACK + STREAM_MOST_SAMPLES], *derivative = derivative_room + DP_LOOK_BACK;

  if (self->servo.listens)
    dp_history_add (&self->servo.chan, first, count, chan);
  if (!detector->wanted || !self->control.detector_on || count == 0)
    return;
  if (first != detector->next_sample)
    restart (part, detector, chan[0]);
  detector->next_sample = first + count;
  if (part_now (part) >= detector->threshold_due)
    read_threshold (part, self);
  if (!detector->checked)
    check_wiring (part, self, count, chan);

  int last_vector = (count - 1) / VECTOR_LANES * VECTOR_LANES;
  LANES_AT (signal + last_vector) = LANES_AT (derivative + last_vector) = (Lanes){ 0 };
  memcpy (signal_room, detector->gate.before, sizeof detector->gate.before);
  memcpy (signal, chan, (size_t) count * sizeof *chan);
  memcpy (derivative_room, detector->zero_cross.before, sizeof detector->zero_cross.before);
  dp_differentiator_run (&detector->differentiator, count, signal, derivative);
  if (part_is_probed (part, PROBE_DERIVATIVE))
    part_probe_stream (part, PROBE_DERIVATIVE, first, count, derivative);

  SimTime step = part_stream_step (part), start = first * step, last = start + (count - 1) * step;
  int n_swings = compare (&detector->gate, signal, count, detector->threshold, start + detector->gate_delay, step);
  int n_peaks =
    compare (&detector->zero_cross, derivative, count, ZERO_CROSS_HYSTERESIS, start + DP_TIME_CHANNEL_DELAY, step);
  if (part_is_heard (part, PIN_POLOUT))
    show_polarity (part, detector, n_swings);
  if (self->view.on) {
    dp_history_add (&self->view.derivative, first, count, derivative);
    view_flips (part, self, DP_VIEW_GATE, &detector->gate, n_swings);
    view_flips (part, self, DP_VIEW_ZERO_CROSS, &detector->zero_cross, n_peaks);
  }
  qualify (part, self, last + detector->gate_delay, last + DP_TIME_CHANNEL_DELAY);
}

void
dp_detector_start (Part *part, Dp84910 *self)
{
  static const int pins[] = { PIN_DIFC1, PIN_DIFC2, PIN_SETHYSD, PIN_SETHYSS, PIN_ERDO, PIN_POLOUT, PIN_SDO };

  for (size_t i = 0; i < G_N_ELEMENTS (pins); i++)
    self->detector.wanted |= part_is_on_net (part, pins[i]);
  self->detector.next_sample = -1;
  dp_differentiator_start (part);
  part_preset (part, PIN_ERDO, LEVEL_HIGH);
  part_preset (part, PIN_POLOUT, LEVEL_LOW);
}

void
dp_detector_follow_control (Part *part, Dp84910 *self)
{
  DpDetector *detector = &self->detector;
  bool erdo_shown = dp_field (&self->control, DP_ERD) != ERD_INTERNAL;

  if (erdo_shown != detector->erdo_shown)
    part_drive (part, PIN_ERDO, level_of (!erdo_shown), SWITCH_DELAY);
  detector->erdo_shown = erdo_shown;
  detector->gate_delay = DP_TIME_CHANNEL_DELAY - gate_leads[dp_field (&self->control, DP_GATE_DEL)];
  detector->checked = false;
  if (detector->wanted && self->control.detector_on)
    read_threshold (part, self);
}
