#include "base/files.h"
#include "sim/stream.h"

/* Logic edges are handed to the kernel ahead of their time, so that they land with all else at their instant. */
#define LOOK_AHEAD NS (450)
#define SOURCE_SIEMENS 1e3

enum { PARAM_FILE, PARAM_START, PARAM_ANALOG, FIRST_IMPORT_PARAM };

enum { ANALOG_AS_VOLTS, ANALOG_AS_LOGIC };

#define IMPORT_PARAM(key, name, value_name, help, choices)                                                         \
  [FIRST_IMPORT_PARAM + (key)] = { name, help, PARAM_TEXT, .preset = "", .is_rare = true },

static const char *const analog_choices[] = { [ANALOG_AS_VOLTS] = "volts", [ANALOG_AS_LOGIC] = "logic", NULL };
static const PartParam params[] = {
  [PARAM_FILE] = { "file", N_ ("A capture file, relative to the schematic"), PARAM_PATH },
  [PARAM_START] = { "start", N_ ("When the replay begins"), PARAM_QUANTITY, UNIT_SECOND, "0s", 0, 1e3 },
  [PARAM_ANALOG] = { "analog", N_ ("Replay analog channels as volts, or as logic that switches at their threshold"),
                     PARAM_CHOICE, .preset = "volts", .choices = analog_choices },
  EACH_IMPORT_KEY (IMPORT_PARAM)
};

enum { TIMER_LOGIC, TIMER_ANALOG, N_TIMERS };

/* Each timer has its players, and the rest wait to be asked for samples. */
enum { PLAYERS_SAMPLED = N_TIMERS, N_PLAYER_KINDS };

typedef struct {
  Capture *capture;
  GArray *pins;
  GPtrArray *channels; /* for each pin */
} Loaded;

typedef struct {
  int pin;
  Trace *trace;
  TraceIter next;
  bool has_next;
  SimTime last_time; /* these two only for a pin that gives samples */
  double last_value;
} Player;

typedef struct {
  GArray *players[N_PLAYER_KINDS];
} Replay;

static void
loaded_free (void *data)
{
  Loaded *self = data;
  capture_unref (self->capture);
  g_array_unref (self->pins);
  g_ptr_array_unref (self->channels);
  g_free (self);
}

static void
add_pins (Loaded *self, const GPtrArray *channels, bool as_volts)
{
  for (guint i = 0; i < channels->len; i++) {
    Channel *channel = channels->pdata[i];
    if (channel->kind == CHANNEL_BUS) {
      add_pins (self, channel->bits, as_volts);
      continue;
    }
    PartPin pin = { channel->name, 0, channel->kind == CHANNEL_ANALOG && as_volts ? PIN_ANALOG_OUT : PIN_OUT,
                    N_ ("A channel of the file") };
    if (pin.kind == PIN_ANALOG_OUT)
      pin.flags = PIN_STREAM_OUT | PIN_STREAM_IF_READ;
    g_array_append_val (self->pins, pin);
    g_ptr_array_add (self->channels, channel);
  }
}

static Capture *
load (const PartConfig *config, const PartContext *context, GError **error)
{
  g_autofree char *path = files_resolve (config->values[PARAM_FILE].text, context->folder);
  g_auto (ImportOptions) options = { 0 };
  g_autoptr (GError) cause = NULL;

  for (ImportKey key = 0; key < N_IMPORT_KEYS; key++)
    import_options_set (&options, key, config->values[FIRST_IMPORT_PARAM + key].text);

  Capture *capture = capture_cache_load (context->captures, path, &options, context->cancellable, &cause);
  if (cause != NULL && cause->domain == IMPORT_QUESTION)
    g_set_error (error, PLATTER_ERROR, ERROR_BAD_VALUE, _ ("%s Give it as the part’s parameter “%s”."),
                 cause->message, import_keys[cause->code].name);
  else if (cause != NULL)
    g_propagate_error (error, g_steal_pointer (&cause));
  return capture;
}

static bool
replay_configure (PartConfig *config, const PartContext *context, GError **error)
{
  Capture *capture = load (config, context, error);
  if (capture == NULL)
    return false;

  Loaded *self = g_new (Loaded, 1);
  *self = (Loaded){ capture, g_array_new (FALSE, FALSE, sizeof (PartPin)), g_ptr_array_new () };
  add_pins (self, capture->channels, config->values[PARAM_ANALOG].number == ANALOG_AS_VOLTS);
  part_config_keep (config, self, loaded_free);
  part_config_set_pins (config, (const PartPin *) (void *) self->pins->data, self->pins->len);
  config->length = part_config_time (config, PARAM_START) + MIN (capture->duration, TIME_LONGEST);
  return true;
}

static int
replay_find_pin (const PartConfig *config, const char *name, GError **error)
{
  const Loaded *self = config->data;
  const Channel *channel = capture_find_channel (self->capture, name, error);
  guint index;

  if (channel == NULL)
    return -1;
  if (g_ptr_array_find (self->channels, channel, &index))
    return (int) index;
  g_set_error (error, PLATTER_ERROR, ERROR_BAD_VALUE,
               _ ("“%s” is a bus, and a net carries one bit. Name a bit, such as “%s”."), name,
               ((const Channel *) channel->bits->pdata[0])->name);
  return -1;
}

static void
player_clear (void *data)
{
  trace_unref (((Player *) data)->trace);
}

static void
start_sampled_player (Part *part, Replay *self, int pin, const Channel *channel)
{
  Player player = { .pin = pin, .trace = trace_ref (channel->trace), .last_time = TIME_LONG_AGO };

  trace_iter_init (&player.next, player.trace, 0);
  player.has_next = trace_iter_next (&player.next);
  player.last_value = player.has_next ? player.next.value : 0;
  part_source (part, pin, 0, SOURCE_SIEMENS);
  g_array_append_val (self->players[PLAYERS_SAMPLED], player);
}

static double
value_at (Player *self, SimTime time)
{
  for (; self->has_next && self->next.time <= time; self->has_next = trace_iter_next (&self->next)) {
    self->last_time = self->next.time;
    self->last_value = self->next.value;
  }
  if (!self->has_next || trace_kind (self->trace) == TRACE_STEPS)
    return self->last_value;
  return self->last_value
         + (self->next.value - self->last_value) * (double) (time - self->last_time)
             / (double) (self->next.time - self->last_time);
}

static void
replay_produce (Part *part, void *state, int pin, gint64 first, int count, float *volts)
{
  const Replay *self = state;
  Player *player = &g_array_index (self->players[PLAYERS_SAMPLED], Player, 0);
  SimTime start = part_param_time (part, PARAM_START);

  while (player->pin != pin)
    player++;
  for (int i = 0; i < count; i++)
    volts[i] = (float) value_at (player, (first + i) * part_stream_step (part) - start);
}

static void
start_player (Part *part, Replay *self, int pin, const Channel *channel)
{
  bool is_analog = part_config (part)->pins[pin].kind == PIN_ANALOG_OUT;
  Player player = { .pin = pin, .trace = is_analog ? trace_ref (channel->trace) : channel_as_logic (channel) };
  size_t first = trace_count_until (player.trace, 0);

  trace_iter_init (&player.next, player.trace, first);
  player.has_next = trace_iter_next (&player.next);
  if (!is_analog)
    part_preset (part, pin, trace_level_at (player.trace, 0));
  else if (trace_length (player.trace) > 0)
    part_source (part, pin, trace_value (player.trace, first > 0 ? first - 1 : 0) * SOURCE_SIEMENS, SOURCE_SIEMENS);
  g_array_append_val (self->players[is_analog ? TIMER_ANALOG : TIMER_LOGIC], player);
}

static void
replay_start (Part *part, void *state)
{
  const Loaded *loaded = part_data (part);
  Replay *self = state;
  g_autoptr (GString) warnings = g_string_new (NULL);

  for (int kind = 0; kind < N_PLAYER_KINDS; kind++) {
    self->players[kind] = g_array_new (FALSE, FALSE, sizeof (Player));
    g_array_set_clear_func (self->players[kind], player_clear);
  }
  for (int timer = 0; timer < N_TIMERS; timer++)
    part_start_timer (part, timer, 0);
  for (guint pin = 0; pin < loaded->channels->len; pin++)
    if (part_stream_is_used (part, (int) pin))
      start_sampled_player (part, self, (int) pin, loaded->channels->pdata[pin]);
    else if (part_is_heard (part, (int) pin))
      start_player (part, self, (int) pin, loaded->channels->pdata[pin]);

  for (guint i = 0; i < loaded->capture->warnings->len; i++)
    g_string_append_printf (warnings, "%s%s", i > 0 ? " " : "", (const char *) loaded->capture->warnings->pdata[i]);
  if (warnings->len > 0)
    part_report (part, DIAGNOSTIC_CAPTURE, -1, "%s", warnings->str);
}

static void
play (Part *part, const Replay *self, int timer)
{
  SimTime now = part_now (part) - part_param_time (part, PARAM_START), soonest = TIME_NEVER;
  SimTime horizon = timer == TIMER_LOGIC ? now + LOOK_AHEAD : now;

  for (guint i = 0; i < self->players[timer]->len; i++) {
    Player *player = &g_array_index (self->players[timer], Player, i);
    for (; player->has_next && player->next.time <= horizon; player->has_next = trace_iter_next (&player->next))
      if (timer == TIMER_LOGIC)
        part_drive (part, player->pin, player->next.level, player->next.time - now);
      else if (isfinite (player->next.value))
        part_source (part, player->pin, player->next.value * SOURCE_SIEMENS, SOURCE_SIEMENS);
    if (player->has_next)
      soonest = MIN (soonest, player->next.time);
  }
  if (soonest <= TIME_LONGEST)
    part_start_timer (part, timer, soonest - now - (timer == TIMER_LOGIC));
}

static void
replay_on_event (Part *part, void *state, const PartEvent *event)
{
  for (int timer = 0; timer < N_TIMERS; timer++)
    if (event_timer (event, timer))
      play (part, state, timer);
}

static void
replay_clear (void *state)
{
  Replay *self = state;
  for (int kind = 0; kind < N_PLAYER_KINDS; kind++)
    g_clear_pointer (&self->players[kind], g_array_unref);
}

const PartType capture_type = {
  .id = "capture",
  .title = N_ ("Capture"),
  .help = N_ (
    "Replays a capture file as it was recorded, or as its parameters change it. It has a pin for each channel and "
    "for each bit of a bus. An analog channel holds each sample until the next, but where it reaches a sampled "
    "input, such as the "
    "DP84910’s AMPIN, its samples are joined by straight lines (a VCD file’s values still hold). After the file’s "
    "end, every pin keeps its last level."),
  .group = GROUP_SOURCES,
  .symbol.values = "file",
  PART_TABLE (params),
  .n_timers = N_TIMERS,
  .state_size = sizeof (Replay),
  .configure = replay_configure,
  .find_pin = replay_find_pin,
  .start = replay_start,
  .on_event = replay_on_event,
  .produce = replay_produce,
  .clear = replay_clear,
};
