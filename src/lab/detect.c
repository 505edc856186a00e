#include "lab/detect.h"

#include "coding/field.h"
#include "coding/mfm.h"

/* More fields than these would not change the choice. */
enum { ENOUGH_FIELDS = 64, FEWEST_PULSES = 100, LONGEST_GAP_CELLS = 16 };

#define REGULAR_ERROR_CELLS 0.3
#define LEAST_REGULARITY 0.8

/* Rounds each interval to whole cells, with no loop. That is enough to recognise most fields of a readable track.
 */
typedef struct {
  Detection *found;
  unsigned cells;
  int n_cells; /* of the present byte, or -1 outside a field */
  GByteArray *bytes;
  const FieldLayout *field;
  const FieldForm *form;
  size_t length;
  int sector_size;
} Decoder;

static void
take_byte (Decoder *self, guint8 byte)
{
  const Layout *layout = self->found->layout;

  g_byte_array_append (self->bytes, &byte, 1);
  if (self->field == NULL) {
    FieldKind kind = field_identify (layout, self->bytes->data, self->bytes->len, &self->form);
    self->n_cells = kind == FIELD_FOREIGN ? -1 : 0;
    self->field = kind == FIELD_HEADER ? &layout->header : kind == FIELD_DATA ? &layout->data : NULL;
    if (self->field != NULL)
      self->length = field_length (self->field, self->form, kind == FIELD_DATA ? (size_t) self->sector_size : 0);
  } else if (self->bytes->len == self->length) {
    Sector sector;
    self->n_cells = -1;
    if (!field_check_holds (self->field, self->bytes->data, self->length))
      return;
    self->found->n_confirmed++;
    if (self->field == &layout->header && field_read_header (layout, self->form, self->bytes->data, &sector))
      self->sector_size = sector.size;
  }
}

static void
take_cell (Decoder *self, bool pulse)
{
  self->cells = (self->cells << 1 | pulse) & 0xffff;
  /* A mark within a field starts a new one, unless it is one of several that open the same field. */
  if (self->cells == MFM_MARK_CELLS && (self->n_cells < 0 || self->field != NULL)) {
    self->found->n_marks++;
    self->n_cells = 15;
    self->field = NULL;
    g_byte_array_set_size (self->bytes, 0);
  }
  if (self->n_cells >= 0 && ++self->n_cells == 16) {
    self->n_cells = 0;
    take_byte (self, mfm_decode ((guint16) self->cells));
  }
}

static void
study (Detection *found, const GArray *edges)
{
  g_autoptr (GByteArray) bytes = g_byte_array_new ();
  Decoder decoder = { .found = found, .n_cells = -1, .bytes = bytes, .sector_size = found->layout->sector_size };
  double cells_per_ps = 2 * found->layout->bit_rate / PS_PER_SECOND;
  guint n_regular = 0, i = 1;

  for (; i < edges->len && found->n_confirmed < ENOUGH_FIELDS; i++) {
    double interval =
      (double) (g_array_index (edges, SimTime, i) - g_array_index (edges, SimTime, i - 1)) * cells_per_ps;
    int cells = interval < LONGEST_GAP_CELLS ? (int) (interval + 0.5) : LONGEST_GAP_CELLS;
    n_regular += cells >= 2 && cells <= 4 && fabs (interval - cells) < REGULAR_ERROR_CELLS;
    while (cells-- > 0)
      take_cell (&decoder, cells == 0);
  }
  found->regularity = i > FEWEST_PULSES ? (double) n_regular / i : 0;
}

bool
detection_is_disk_signal (const Detection *self)
{
  return self->n_confirmed > 0 || (self->regularity >= LEAST_REGULARITY && self->n_marks > 0);
}

static bool
is_better (const Detection *a, const Detection *b)
{
  if (a->n_confirmed != b->n_confirmed)
    return a->n_confirmed > b->n_confirmed;
  if (detection_is_disk_signal (a) != detection_is_disk_signal (b))
    return detection_is_disk_signal (a);
  /* A near tie stays with what was tried first. */
  return a->regularity > b->regularity + 0.01;
}

/* Pulses are short, so a line rests at the level that it holds longer. Pauses in the signal do not count. */
Level
detect_pulse_level (const Trace *trace)
{
  SimTime held[4] = { 0 }, since = 0;
  Level level = LEVEL_X;
  TraceIter iter;

  for (trace_iter_init (&iter, trace, 0); trace_iter_next (&iter); level = iter.level, since = iter.time)
    held[level] += MIN (iter.time - since, US (20));
  return level_of (held[LEVEL_HIGH] <= held[LEVEL_LOW]);
}

Detection
detect_mfm (const GPtrArray *channels, const GPtrArray *layouts, GCancellable *cancellable)
{
  Detection best = {
    .channel = channels->pdata[0], .edge = LEVEL_HIGH, .layout = layouts->pdata[0], .regularity = -1
  };

  for (guint i = 0; i < channels->len && !g_cancellable_is_cancelled (cancellable); i++) {
    g_autoptr (Trace) trace = channel_as_logic (channels->pdata[i]);
    Level leading = detect_pulse_level (trace);
    for (int side = 0; side < 2; side++) {
      Level edge = side == 0 ? leading : level_not (leading);
      g_autoptr (GArray) edges = trace_edges (trace, edge, 0, TIME_NEVER);
      for (guint j = 0; j < layouts->len; j++) {
        Detection found = { .channel = channels->pdata[i], .edge = edge, .layout = layouts->pdata[j] };
        study (&found, edges);
        best = is_better (&found, &best) ? found : best;
      }
    }
  }
  return best;
}
