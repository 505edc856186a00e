#include "lab/detect.h"

#include "base/i18n.h"
#include "coding/field.h"
#include "coding/mfm.h"

/* More fields than these would not change the choice. */
enum { ENOUGH_FIELDS = 64, FEWEST_PULSES = 100, LONGEST_GAP_CELLS = 16 };

#define REGULAR_ERROR_CELLS 0.3
#define LEAST_REGULARITY 0.8

typedef struct {
  const Channel *channel;
  Level edge;
  Layout *layout;
  int n_confirmed, n_marks;
  double regularity;
} Guess;

const char *const topic_names[] = { "channel", "edge", "encoding", "rate", "layout", NULL };

/* Rounds each interval to whole cells, with no loop. That is enough to recognise most fields of a readable track.
 */
typedef struct {
  Guess *found;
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
study (Guess *found, const GArray *edges)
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

static bool
is_disk_signal (const Guess *self)
{
  return self->n_confirmed > 0 || (self->regularity >= LEAST_REGULARITY && self->n_marks > 0);
}

static bool
is_better (const Guess *a, const Guess *b)
{
  if (a->n_confirmed != b->n_confirmed)
    return a->n_confirmed > b->n_confirmed;
  if (is_disk_signal (a) != is_disk_signal (b))
    return is_disk_signal (a);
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

static Guess
detect_mfm (const GPtrArray *channels, const GPtrArray *layouts, GCancellable *cancellable)
{
  Guess best = { .channel = channels->pdata[0], .edge = LEVEL_HIGH, .layout = layouts->pdata[0], .regularity = -1 };

  for (guint i = 0; i < channels->len && !g_cancellable_is_cancelled (cancellable); i++) {
    g_autoptr (Trace) trace = channel_as_logic (channels->pdata[i]);
    Level leading = detect_pulse_level (trace);
    for (int side = 0; side < 2; side++) {
      Level edge = side == 0 ? leading : level_not (leading);
      g_autoptr (GArray) edges = trace_edges (trace, edge, 0, TIME_NEVER);
      for (guint j = 0; j < layouts->len; j++) {
        Guess found = { .channel = channels->pdata[i], .edge = edge, .layout = layouts->pdata[j] };
        study (&found, edges);
        best = is_better (&found, &best) ? found : best;
      }
    }
  }
  return best;
}

static bool
board_can_read (const Layout *layout)
{
  return layout->encoding == ENCODING_MFM && layout->bit_rate == 5e6;
}

static bool
list_layouts (GPtrArray *layouts, const char *chosen, GError **error)
{
  g_auto (GStrv) names = chosen != NULL ? g_strdupv ((char *[]){ (char *) chosen, NULL }) : layout_list_shipped ();

  for (char **name = names; *name != NULL; name++) {
    g_autoptr (Layout) layout = layout_open (*name, NULL, error);
    if (layout == NULL)
      return false;
    if (board_can_read (layout))
      g_ptr_array_add (layouts, g_steal_pointer (&layout));
  }
  return layouts->len > 0
         || FAIL (error, ERROR_BAD_VALUE,
                  _ ("The layout “%s” is not MFM at 5 Mbit/s, which is all that the read board takes. Choose "
                     "another layout, or draw a board for it."),
                  chosen);
}

static void
add_channels (GPtrArray *list, const GPtrArray *channels)
{
  for (guint i = 0; i < channels->len; i++) {
    Channel *channel = channels->pdata[i];
    if (channel->kind == CHANNEL_BUS)
      add_channels (list, channel->bits);
    else
      g_ptr_array_add (list, channel);
  }
}

static bool
list_channels (GPtrArray *channels, const Capture *capture, const char *chosen, GError **error)
{
  if (chosen == NULL) {
    add_channels (channels, capture->channels);
    return true;
  }

  const Channel *channel = capture_find_channel (capture, chosen, error);
  g_autoptr (GPtrArray) only = g_ptr_array_new ();
  if (channel == NULL)
    return false;
  g_ptr_array_add (only, (Channel *) channel);
  add_channels (channels, only);
  return true;
}

static char *
describe (const Guess *found)
{
  const char *edge = found->edge == LEVEL_HIGH ? _ ("rising edges") : _ ("falling edges");

  if (found->n_confirmed > 0)
    return g_strdup_printf (_ ("Channel “%s”, %s: MFM at 5 Mbit/s, in the layout of %s."), found->channel->name,
                            edge, found->layout->title);
  if (is_disk_signal (found))
    return g_strdup_printf (
      _ ("Channel “%s”, %s, looks like MFM at 5 Mbit/s with address marks, but its fields do not fit the layout of "
         "%s or any other that was tried. Describe the controller’s format in a layout file."),
      found->channel->name, edge, found->layout->title);
  return g_strdup_printf (
    _ ("Channel “%s” does not look like MFM at 5 Mbit/s. Check that it is the drive’s read data."),
    found->channel->name);
}

Detection *
detection_new (const Capture *capture, const DetectOptions *options, GCancellable *cancellable, GError **error)
{
  g_autoptr (Detection) self = g_new0 (Detection, 1);
  g_autoptr (GPtrArray) layouts = g_ptr_array_new_with_free_func ((GDestroyNotify) layout_unref);
  g_autoptr (GPtrArray) channels = g_ptr_array_new ();

  self->warnings = g_ptr_array_new_with_free_func (g_free);
  self->channels = g_array_new (FALSE, FALSE, sizeof (ChannelFinding));
  self->raw_fields = g_ptr_array_new ();
  if (!list_layouts (layouts, options->layout, error)
      || !list_channels (channels, capture, options->channel, error))
    return NULL;

  Guess found = channels->len > 0 ? detect_mfm (channels, layouts, cancellable) : (Guess){ 0 };
  if (g_cancellable_set_error_if_cancelled (cancellable, error))
    return NULL;
  if (found.channel == NULL || capture->duration == 0 || (options->channel == NULL && !is_disk_signal (&found))) {
    self->summary = g_strdup (_ ("No channel holds MFM at 5 Mbit/s with address marks, the only signal that can be "
                                 "read so far. Check that the drive’s read data was captured, at 50 MHz or more."));
    return g_steal_pointer (&self);
  }
  self->channel = found.channel;
  self->edge = found.edge == LEVEL_HIGH ? PULSE_RISING : PULSE_FALLING;
  self->layout = layout_ref (found.layout);
  self->encoding = found.layout->encoding;
  self->bit_rate = found.layout->bit_rate;
  self->summary = describe (&found);
  return g_steal_pointer (&self);
}

void
detection_free (Detection *self)
{
  g_clear_pointer (&self->layout, layout_unref);
  g_free (self->summary);
  g_ptr_array_unref (self->warnings);
  g_array_unref (self->channels);
  g_ptr_array_unref (self->raw_fields);
  g_free (self);
}
