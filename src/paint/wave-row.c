#include "paint/wave-row.h"

#include "base/i18n.h"

static WaveRow *
row_new (WaveRowKind kind, const char *name, GPtrArray *signals)
{
  WaveRow *self = g_new (WaveRow, 1);

  *self = (WaveRow){ kind, g_strdup (name), signals };
  return self;
}

WaveRow *
wave_row_new (const Signal *signal)
{
  GPtrArray *signals = g_ptr_array_new ();
  WaveRowKind kind = WAVE_ROW_ANALOG;

  if (trace_kind (signal->trace) == TRACE_LOGIC)
    kind = WAVE_ROW_LOGIC;
  else if (signal->probe != NULL && signal->probe->states != NULL)
    kind = WAVE_ROW_STATES;
  g_ptr_array_add (signals, (void *) signal);
  return row_new (kind, signal->name, signals);
}

WaveRow *
wave_row_new_bus (const char *name, GPtrArray *bits)
{
  return row_new (WAVE_ROW_BUS, name, g_ptr_array_ref (bits));
}

WaveRow *
wave_row_new_heading (const char *name)
{
  return row_new (WAVE_ROW_HEADING, name, g_ptr_array_new ());
}

WaveRow *
wave_row_carry_over (const WaveRow *self, const Recording *recording)
{
  g_autoptr (GPtrArray) signals = g_ptr_array_new ();

  for (guint i = 0; i < self->signals->len; i++) {
    const Signal *old = self->signals->pdata[i], *signal = recording_find (recording, old->name);
    if (signal == NULL || (self->kind == WAVE_ROW_BUS && trace_kind (signal->trace) != TRACE_LOGIC))
      return NULL;
    g_ptr_array_add (signals, (void *) signal);
  }
  return self->kind == WAVE_ROW_BUS ? wave_row_new_bus (self->name, signals) : wave_row_new (signals->pdata[0]);
}

void
wave_row_free (WaveRow *self)
{
  g_free (self->name);
  g_ptr_array_unref (self->signals);
  g_free (self);
}

const Signal *
wave_row_signal (const WaveRow *self)
{
  return self->signals->len > 0 ? self->signals->pdata[0] : NULL;
}

/* A digit is Z if all its bits float, and X if any is otherwise unknown. */
static char
hex_digit (const GPtrArray *bits, guint first, guint end, SimTime time)
{
  guint value = 0, n_floating = 0, n_unknown = 0;

  for (guint i = first; i < end; i++) {
    Level level = trace_level_at (((const Signal *) bits->pdata[i])->trace, time);
    value = value << 1 | (level == LEVEL_HIGH);
    n_floating += level == LEVEL_Z;
    n_unknown += !level_is_known (level);
  }
  return (char) (n_floating == end - first ? 'Z' : n_unknown > 0 ? 'X' : "0123456789ABCDEF"[value]);
}

static char *
hex_value (const GPtrArray *bits, SimTime time)
{
  GString *text = g_string_new (NULL);

  for (guint first = 0, end = (bits->len - 1) % 4 + 1; first < bits->len; first = end, end += 4)
    g_string_append_c (text, hex_digit (bits, first, end, time));
  return g_string_free (text, FALSE);
}

char *
wave_row_value (const WaveRow *self, SimTime time)
{
  const Signal *signal = wave_row_signal (self);

  if (self->kind == WAVE_ROW_LOGIC || self->kind == WAVE_ROW_BUS)
    return hex_value (self->signals, time);

  double value = trace_value_at (signal->trace, time);
  if (isnan (value))
    return g_strdup ("");
  for (int state = 0; self->kind == WAVE_ROW_STATES && signal->probe->states[state] != NULL; state++)
    if (value == state)
      return g_strdup (_ (signal->probe->states[state]));
  return quantity_format (value, trace_unit (signal->trace), trace_unit (signal->trace) == UNIT_HERTZ ? 6 : 4);
}

GPtrArray *
wave_rows_new (void)
{
  return g_ptr_array_new_with_free_func ((GDestroyNotify) wave_row_free);
}

int
wave_rows_find (const GPtrArray *rows, const Signal *signal)
{
  for (guint i = 0; i < rows->len; i++) {
    const WaveRow *row = rows->pdata[i];
    if (row->kind != WAVE_ROW_BUS && wave_row_signal (row) == signal)
      return (int) i;
  }
  return -1;
}
