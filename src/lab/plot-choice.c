/* Which signals a plot takes, and which it chooses by itself. */
#include "lab/plot-private.h"

enum { STEADINESS_SAMPLES = 64 };

/* A head's pulse is a few cells wide. */
enum { CHANNEL_EYE_REACH = 3 };

bool
plot_parse_period (const char *text, SimTime *period, GError **error)
{
  return quantity_parse_time (text, period, error)
         && (*period > 0 || FAIL (error, ERROR_BAD_VALUE, _ ("Give a period above zero, such as 100ns.")));
}

bool
plot_takes_signal (PlotKind kind, const Signal *signal)
{
  const PartProbe *probe = signal->probe;

  if (kind == PLOT_FILTER)
    return false;
  if (kind == PLOT_PHASE_ERROR)
    return probe != NULL && probe->role == ROLE_PHASE_ERROR;
  if (probe == NULL)
    return !net_is_supply (signal->name, NULL);
  return probe->kind == TRACE_LOGIC
         || (kind == PLOT_EYE && probe->kind != TRACE_POINTS && probe->unit != UNIT_NONE);
}

bool
plot_takes_clock (const Signal *signal)
{
  return trace_kind (signal->trace) == TRACE_LOGIC && plot_takes_signal (PLOT_INTERVALS, signal);
}

/* The busiest net on a pin with the flag, on the part `*part` or, if that is NULL, on any, which it then names. */
static const Signal *
find_on_pin (const Recording *recording, const Netlist *netlist, PinFlags flag, const PartConfig **part)
{
  const PartConfig *wanted = *part;
  const Signal *best = NULL;

  for (guint i = 0; netlist != NULL && i < netlist->nets->len; i++) {
    const NetSpec *net = netlist->nets->pdata[i];
    for (guint j = 0; j < net->pins->len; j++) {
      PinRef ref = g_array_index (net->pins, PinRef, j);
      const PartConfig *owner = netlist->parts->pdata[ref.part];
      bool matches = (owner->pins[ref.pin].flags & flag) != 0 && (wanted == NULL || owner == wanted);
      const Signal *signal = matches ? recording_find (recording, net->name) : NULL;
      if (signal != NULL && plot_takes_clock (signal)
          && trace_length (signal->trace) > (best != NULL ? trace_length (best->trace) : 2)) {
        best = signal;
        *part = owner;
      }
    }
  }
  return best;
}

static const Signal *
find_probe_of (const Recording *recording, const PartConfig *part)
{
  g_autofree char *prefix = g_strconcat (part->id, ".", NULL);

  return recording_find_role (recording, &(Signal){ .name = prefix }, ROLE_LOOP_MODE);
}

/* Whether nearly all of the periods that are tried, all along the trace, are alike. */
static bool
is_steady (const Trace *trace, size_t length)
{
  SimTime middle = trace_time (trace, length / 2 + 1) - trace_time (trace, length / 2 - 1);
  int n_unlike = 0;

  for (size_t i = 0; i < STEADINESS_SAMPLES; i++) {
    size_t index = 1 + i * (length - 3) / STEADINESS_SAMPLES;
    n_unlike += ABS (trace_time (trace, index + 2) - trace_time (trace, index) - middle) > middle / 5;
  }
  return n_unlike < STEADINESS_SAMPLES / 16;
}

/* Data says more than a clock, and a clock more than an analog signal. Among equals, the busiest wins. */
static int
rank (const Signal *signal, size_t length)
{
  if (length < 4)
    return 0;
  if (trace_kind (signal->trace) != TRACE_LOGIC)
    return 1;
  return length < STEADINESS_SAMPLES || is_steady (signal->trace, length) ? 2 : 3;
}

static const Signal *
find_liveliest (const Recording *recording, PlotKind kind)
{
  const GPtrArray *signals = recording_signals (recording);
  const Signal *best = NULL;
  size_t best_length = 0;
  int best_rank = -1;

  for (guint i = 0; i < signals->len; i++) {
    const Signal *signal = signals->pdata[i];
    size_t length = trace_length (signal->trace);
    int own_rank = plot_takes_signal (kind, signal) ? rank (signal, length) : -2;
    if (own_rank > best_rank || (own_rank == best_rank && length > best_length)) {
      best = signal;
      best_rank = own_rank;
      best_length = length;
    }
  }
  return best;
}

/* The part that a probe belongs to, or NULL. */
static const PartConfig *
find_owner (const Netlist *netlist, const Signal *signal)
{
  for (guint i = 0; netlist != NULL && signal != NULL && signal->probe != NULL && i < netlist->parts->len; i++) {
    const PartConfig *part = netlist->parts->pdata[i];
    if (g_str_has_prefix (signal->name, part->id) && signal->name[strlen (part->id)] == '.')
      return part;
  }
  return NULL;
}

static bool
ever_tracks (const PlotJob *job, const Signal *probe)
{
  PlotLoop loop = plot_find_loop (job, probe);

  for (size_t i = 0; loop.mode != NULL && i < trace_length (loop.mode->trace); i++)
    if (plot_is_tracking (&(PlotLoop){ loop.mode }, trace_time (loop.mode->trace, i)))
      return true;
  return false;
}

/* An analog read channel's eye is of its own signals, on its own code clock. That clock runs outside a read too. */
static bool
choose_channel_eye (PlotJob *job, const Netlist *netlist)
{
  PlotRequest *request = &job->request;
  const Signal *signal = recording_find_role (job->recording, NULL, ROLE_QUALIFIED);
  const PartConfig *channel = find_owner (netlist, signal);

  if (request->signal == NULL && signal != NULL && trace_length (signal->trace) > 2)
    request->signal = signal;
  if (channel == NULL || find_owner (netlist, request->signal) != channel)
    return false;

  const Signal *code_clock = find_on_pin (job->recording, netlist, PIN_RECOVERED_CLOCK, &channel);
  if (request->clock == NULL || request->has_no_clock)
    request->clock = request->has_no_clock ? NULL : code_clock;
  if (code_clock != NULL && request->clock == code_clock) {
    job->reach = CHANNEL_EYE_REACH;
    job->loop = ever_tracks (job, signal) ? signal : NULL;
  }
  request->edge = request->edge == 0 ? EDGE_RISE : request->edge;
  return true;
}

void
plot_choose (PlotJob *job, const Netlist *netlist)
{
  PlotRequest *request = &job->request;
  const PartConfig *separator = NULL;
  const Signal *pulses = find_on_pin (job->recording, netlist, PIN_READ_PULSES, &separator);

  job->reach = 1;
  if (request->kind == PLOT_FILTER || (request->kind == PLOT_EYE && choose_channel_eye (job, netlist)))
    return;
  if (request->signal == NULL)
    request->signal =
      pulses != NULL && request->kind != PLOT_PHASE_ERROR ? pulses : find_liveliest (job->recording, request->kind);
  if (request->kind != PLOT_EYE) {
    request->edge = request->edge == 0 && request->signal == pulses ? EDGE_RISE : request->edge;
    return;
  }

  const Signal *recovered =
    pulses != NULL ? find_on_pin (job->recording, netlist, PIN_RECOVERED_CLOCK, &separator) : NULL;
  if (request->has_no_clock)
    request->clock = NULL;
  else if (request->clock == NULL)
    request->clock = recovered;
  if (recovered != NULL && request->clock == recovered)
    job->loop = find_probe_of (job->recording, separator);
  if (request->edge == 0)
    request->edge = request->clock == recovered ? EDGE_ANY : EDGE_RISE;
}
