#include "lab/compare/side.h"

#include "base/i18n.h"
#include "base/numbers.h"

enum { LEAST_SAMPLES_PER_PULSE = 4, LEAST_WOBBLES = 8, WOBBLES_ONE_IN = 10 };

static void
signal_free (void *data)
{
  SideSignal *self = data;

  g_free (self->name);
  g_clear_pointer (&self->trace, trace_unref);
  g_free (self);
}

Side *
side_new (const char *name)
{
  Side *self = g_atomic_rc_box_new0 (Side);

  self->name = g_filename_display_basename (name);
  self->signals = g_ptr_array_new_with_free_func (signal_free);
  self->notes = g_ptr_array_new_with_free_func (g_free);
  return self;
}

SideSignal *
side_add_signal (Side *self, const char *name, Trace *trace)
{
  SideSignal *signal = g_new (SideSignal, 1);

  *signal = (SideSignal){ g_strdup (name), trace != NULL ? trace_ref (trace) : NULL };
  g_ptr_array_add (self->signals, signal);
  return signal;
}

static void
add_channels (Side *self, const GPtrArray *channels)
{
  for (guint i = 0; i < channels->len; i++) {
    const Channel *channel = channels->pdata[i];
    if (channel->kind == CHANNEL_BUS)
      add_channels (self, channel->bits);
    else
      side_add_signal (self, channel->name, channel->trace)->channel = channel;
  }
}

/* Sampling makes like pulses differ by one step. Round times from a simulator lie on a grid too, but do not. */
static bool
wobbles (const Trace *trace, SimTime grid)
{
  size_t length = trace_length (trace), n_wobbles = 0;

  for (size_t i = 4; i < length; i++) {
    SimTime width = trace_time (trace, i) - trace_time (trace, i - 1);
    n_wobbles += width >= grid * LEAST_SAMPLES_PER_PULSE
                 && ABS (width - (trace_time (trace, i - 2) - trace_time (trace, i - 3))) == grid;
  }
  return n_wobbles >= MAX (LEAST_WOBBLES, length / WOBBLES_ONE_IN);
}

/* An analyser's VCD or list of transitions names no sample rate, but its edges still show it. */
static SimTime
find_grid (const Side *self)
{
  g_autoptr (GPtrArray) traces = g_ptr_array_new ();
  SimTime grid = 0;
  TraceIter iter;

  for (guint i = 0; i < self->signals->len; i++) {
    Trace *trace = ((const SideSignal *) self->signals->pdata[i])->trace;
    if (trace_kind (trace) != TRACE_LOGIC || trace_length (trace) < 2)
      continue;
    g_ptr_array_add (traces, trace);
    for (trace_iter_init (&iter, trace, 1); grid != 1 && trace_iter_next (&iter);)
      grid = (SimTime) numbers_common_divisor (iter.time, grid);
  }
  for (guint i = 0; grid > 1 && i < traces->len; i++)
    if (wobbles (traces->pdata[i], grid))
      return grid;
  return 0;
}

Side *
side_from_capture (Capture *capture)
{
  Side *self = side_new (capture->path);

  self->capture = capture_ref (capture);
  self->duration = MIN (capture->duration, TIME_LONGEST);
  add_channels (self, capture->channels);
  self->period =
    capture->samplerate > 0 ? (SimTime) ceil (PS_PER_SECOND / (double) capture->samplerate) : find_grid (self);
  for (guint i = 0; i < capture->warnings->len; i++)
    g_ptr_array_add (self->notes, g_strdup (capture->warnings->pdata[i]));
  return self;
}

Run *
side_run (const Document *document, CaptureCache *captures, GCancellable *cancellable, GError **error)
{
  g_autoptr (Run) run =
    run_new (document, &(RunOptions){ .scope = RECORD_ALL, .captures = captures }, cancellable, error);

  if (run == NULL)
    return NULL;
  run_execute (run, cancellable);
  return g_cancellable_set_error_if_cancelled (cancellable, error) ? NULL : g_steal_pointer (&run);
}

void
side_take_end (Side *self, const Run *run)
{
  SimStatus status = simulation_status (run_simulation (run));

  self->duration = recording_end (run_recording (run));
  self->ended_early = status != SIM_OK;
  if (!self->ended_early)
    return;

  g_autofree char *end = quantity_format_time (self->duration, 6);
  g_ptr_array_add (self->notes, g_strdup_printf (status == SIM_OUT_OF_MEMORY
                                                   ? _ ("The run of “%s” used up its memory, and stopped at %s.")
                                                   : _ ("The run of “%s” could not go on after %s."),
                                                 self->name, end));
}

static bool
has_source (const Netlist *netlist, const NetSpec *net)
{
  for (guint i = 0; i < net->pins->len; i++) {
    PinRef ref = g_array_index (net->pins, PinRef, i);
    const PartConfig *part = netlist->parts->pdata[ref.part];
    if (part->type->group == GROUP_SOURCES && part->pins[ref.pin].kind != PIN_IN)
      return true;
  }
  return false;
}

Side *
side_from_document (const Document *document, CaptureCache *captures, GCancellable *cancellable, GError **error)
{
  g_autoptr (Run) run = side_run (document, captures, cancellable, error);
  if (run == NULL)
    return NULL;

  Side *self = side_new (document->name);
  const GPtrArray *recorded = recording_signals (run_recording (run));
  const Netlist *netlist = run_netlist (run);
  for (guint i = 0; i < recorded->len; i++) {
    const Signal *signal = recorded->pdata[i];
    SideSignal *added = side_add_signal (self, signal->name, signal->trace);
    added->is_probe = signal->probe != NULL;
    added->is_input = i < netlist->nets->len && has_source (netlist, netlist->nets->pdata[i]);
  }
  g_ptr_array_extend_and_steal (self->notes, run_capture_warnings (run_recording (run)));
  side_take_end (self, run);
  return self;
}

Side *
side_ref (Side *self)
{
  return g_atomic_rc_box_acquire (self);
}

static void
side_clear (void *data)
{
  Side *self = data;

  g_free (self->name);
  g_clear_pointer (&self->capture, capture_unref);
  g_ptr_array_unref (self->signals);
  g_ptr_array_unref (self->notes);
}

void
side_unref (Side *self)
{
  g_atomic_rc_box_release_full (self, side_clear);
}

Trace *
side_signal_as_logic (const SideSignal *self)
{
  if (self->channel != NULL)
    return channel_as_logic (self->channel);
  return trace_kind (self->trace) == TRACE_LOGIC ? trace_ref (self->trace)
                                                 : threshold_apply (threshold_find (self->trace), self->trace);
}
