#include "paint/wave/wave-row.h"

#include "base/i18n.h"

static WaveRow *
row_new (WaveRowKind kind, const char *name, GPtrArray *signals)
{
  WaveRow *self = g_new (WaveRow, 1);

  *self = (WaveRow){ kind, g_strdup (name), signals };
  return self;
}

static bool
is_annotation (ProbeRole role)
{
  return role >= ROLE_CELLS && role <= ROLE_FIELDS;
}

WaveRow *
wave_row_new (const Signal *signal)
{
  GPtrArray *signals = g_ptr_array_new ();
  WaveRowKind kind = WAVE_ROW_ANALOG;

  if (trace_kind (signal->trace) == TRACE_LOGIC)
    kind = WAVE_ROW_LOGIC;
  else if (signal->probe != NULL && (signal->probe->states != NULL || is_annotation (signal->probe->role)))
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

  WaveRow *row = self->kind == WAVE_ROW_BUS || self->kind == WAVE_ROW_HEADING
                   ? row_new (self->kind, self->name, g_steal_pointer (&signals))
                   : wave_row_new (signals->pdata[0]);
  g_free (row->name);
  row->name = g_strdup (self->name);
  row->look = self->look;
  return row;
}

void
wave_row_free (WaveRow *self)
{
  g_free (self->name);
  g_free (self->threshold);
  g_ptr_array_unref (self->signals);
  g_free (self);
}

const Signal *
wave_row_signal (const WaveRow *self)
{
  return self->signals->len > 0 ? self->signals->pdata[0] : NULL;
}

ProbeRole
wave_row_role (const WaveRow *self)
{
  const Signal *signal = wave_row_signal (self);

  return signal != NULL && signal->probe != NULL ? signal->probe->role : ROLE_NONE;
}

bool
wave_row_is_annotation (const WaveRow *self)
{
  return self->kind == WAVE_ROW_STATES && is_annotation (wave_row_role (self));
}

static char *
word_text (const GPtrArray *signals, SimTime time, Radix radix)
{
  g_autofree Level *bits = g_new (Level, signals->len);

  for (guint i = 0; i < signals->len; i++)
    bits[i] = trace_level_at (((const Signal *) signals->pdata[i])->trace, time);
  return wave_radix_format (bits, signals->len, radix);
}

static char *
byte_text (int byte, Radix radix)
{
  Level bits[8];

  for (int i = 0; i < 8; i++)
    bits[i] = level_of (byte >> (7 - i) & 1);
  return wave_radix_format (bits, 8, radix);
}

char *
wave_row_state_text (const WaveRow *self, double value)
{
  const Signal *signal = wave_row_signal (self);
  const char *const *states = signal->probe->states;

  if (isnan (value) || (wave_row_is_annotation (self) && value < 0))
    return g_strdup ("");
  if (wave_row_role (self) == ROLE_BYTES)
    return byte_text ((int) value, self->look.radix);
  if (wave_row_role (self) == ROLE_BITS || wave_row_role (self) == ROLE_CELLS)
    return g_strdup ((int) value & 1 ? "1" : "0");
  for (int state = 0; states != NULL && states[state] != NULL; state++)
    if (value == state)
      return g_strdup (_ (states[state]));
  return quantity_format (value, trace_unit (signal->trace), 4);
}

char *
wave_row_value (const WaveRow *self, SimTime time)
{
  const Signal *signal = wave_row_signal (self);

  if (self->kind == WAVE_ROW_HEADING)
    return g_strdup ("");
  if (self->kind == WAVE_ROW_LOGIC || self->kind == WAVE_ROW_BUS)
    return word_text (self->signals, time, self->kind == WAVE_ROW_BUS ? self->look.radix : RADIX_BINARY);

  double value = trace_value_at (signal->trace, time);
  if (self->kind == WAVE_ROW_STATES)
    return wave_row_state_text (self, value);
  if (isnan (value))
    return g_strdup ("");
  return quantity_format (value, trace_unit (signal->trace), trace_unit (signal->trace) == UNIT_HERTZ ? 6 : 4);
}

static char *
describe_byte (int value)
{
  int byte = value % ANNOTATION_MARK;

  if (value >= ANNOTATION_MARK)
    return g_strdup_printf (_ ("Mark %02X, which breaks the code’s rules"), byte);
  if (g_ascii_isprint (byte))
    return g_strdup_printf (_ ("Byte %02X (%d, “%c”)"), byte, byte, byte);
  return g_strdup_printf (_ ("Byte %02X (%d)"), byte, byte);
}

static char *
describe_shift (double shift)
{
  g_autofree char *size = quantity_format (fabs (shift), UNIT_SECOND, 4);

  if (shift == 0)
    return g_strdup (_ ("Written on time"));
  return g_strdup_printf (shift < 0 ? _ ("Written %s early") : _ ("Written %s late"), size);
}

char *
wave_row_describe (const WaveRow *self, SimTime time)
{
  g_autofree char *text = wave_row_value (self, time);

  if (*text == '\0')
    return NULL;
  if (self->kind == WAVE_ROW_LOGIC || self->kind == WAVE_ROW_BUS)
    return g_steal_pointer (&text);

  double value = trace_value_at (wave_row_signal (self)->trace, time);
  switch (wave_row_role (self)) {
  case ROLE_CELLS:
    return g_strdup (value != 0 ? _ ("Cell with a pulse") : _ ("Cell with no pulse"));
  case ROLE_BITS:
    return g_strdup_printf (value >= ANNOTATION_CLOCK ? _ ("Clock bit %s") : _ ("Data bit %s"), text);
  case ROLE_BYTES:
    return describe_byte ((int) value);
  case ROLE_PRECOMP:
    return describe_shift (value);
  default:
    return g_steal_pointer (&text);
  }
}

GPtrArray *
wave_rows_new (void)
{
  return g_ptr_array_new_with_free_func ((GDestroyNotify) wave_row_free);
}
