/* The read sequence: raise RG and AMC, wait for AMF, take the field's bits, and drop both, so that the separator
 * locks afresh on every field. The separator finds the sync field itself, and AMF comes only at the mark's
 * end, so the mark's bytes come from the layout. */
#include "coding/rll.h"
#include "parts/disk/sequencer/sequencer.h"
#include "sim/topology.h"

#include <string.h>

/* While only a data mark can be found, a header would pass unseen and its data be taken for this one's. So the wait
 * ends soon after the mark is due, or after the 30 bytes that FM controllers allow. */
enum { BLIND_BYTES = 30, BLIND_SLACK_BYTES = 8 };

/* From the end of a bit under the head to the clock that takes it, in clocks. */
#define SEPARATOR_LAG 1

/* A clock that is this far from the period measured at the start was still settling then. */
#define UNSETTLED 0.1

enum { EMPTY_SHIFT = 1, FULL_SHIFT = 1 << 8 };

static bool
marks_differ (const Layout *layout)
{
  for (int i = 0; i < layout->data.n_forms; i++)
    if (memcmp (&layout->data.forms[i].mark, &layout->header.forms[0].mark, sizeof (Mark)) != 0)
      return true;
  return false;
}

/* A decoder waits for its longest word, and then on average half a cell for its bit clock. */
static double
decoder_lag (const Layout *layout)
{
  RllCode code;
  return rll_code_init (&code, layout, NULL) ? (code.longest_word + 0.5) * code.unit_bits / code.unit_cells : 0;
}

void
field_reader_init (Part *part, FieldReader *self)
{
  const Layout *layout = ((const Program *) part_data (part))->layout;
  int due = layout->header.pad_bytes + layout->header.gap_bytes + layout->data.sync_bytes;
  int blind = MIN (layout->data_within_bytes, MAX (BLIND_BYTES, due + BLIND_SLACK_BYTES));

  *self = (FieldReader){ .format = am9581_format_for (layout), .marks_differ = marks_differ (layout) };
  self->lag = self->format == AM9581_RLL ? decoder_lag (layout) : SEPARATOR_LAG;
  self->data_within = 8 * (self->marks_differ ? blind : layout->data_within_bytes);
  assembler_init (&self->fields, layout, part_param (part, PARAM_ECC) != 0);
  annotator_init (part, &self->fields.annotator, PROBE_BYTES, PROBE_FIELDS,
                  part_find_attached_probe (part, PIN_RDDATA, ROLE_BITS));
}

/* When the bit that this clock takes had passed the head, less `bits`. */
static SimTime
head_time (const Part *part, const FieldReader *self, int bits)
{
  return MAX (part_now (part) - llround ((self->lag + bits) * (double) self->period), 0);
}

static void
show_search (Part *part, const FieldReader *self)
{
  part_probe (part, PROBE_STATE, self->asked == MARK_DATA ? STATE_FIND_DATA : STATE_FIND_HEADER);
}

/* Withdraws the request, to make the next after a rest. */
static void
rest (Part *part, FieldReader *self)
{
  self->phase = READ_REST;
  self->rest = DWELL_CLOCKS;
  self->asked = self->fields.has_header && !self->fields.headers_only ? MARK_DATA : MARK_HEADER;
  part_drive (part, PIN_AMC, LEVEL_LOW, OUTPUT_DELAY);
  show_search (part, self);
}

static void
leave_field (Part *part, FieldReader *self)
{
  self->since = head_time (part, self, 0);
  assembler_leave_field (part, &self->fields, SECTOR_CUT, self->since);
  part_drive (part, PIN_RG, LEVEL_LOW, OUTPUT_DELAY);
  rest (part, self);
}

void
field_reader_start (Part *part, FieldReader *self, bool headers_only, SimTime period)
{
  self->fields.headers_only = headers_only;
  self->period = period;
  part_report_bit_time (part, period);
  leave_field (part, self);
}

void
field_reader_stop (Part *part, FieldReader *self)
{
  if (self->phase == READ_OFF)
    return;
  assembler_leave_field (part, &self->fields, SECTOR_CUT, head_time (part, self, 0));
  assembler_close_sector (part, &self->fields, SECTOR_CUT);
  part_drive (part, PIN_RG, LEVEL_LOW, OUTPUT_DELAY);
  part_drive (part, PIN_AMC, LEVEL_LOW, OUTPUT_DELAY);
  self->phase = READ_OFF;
}

static void
count_rest (Part *part, FieldReader *self)
{
  if (--self->rest == 1)
    sequencer_ask_for (part, self->format, self->asked);
  if (self->rest > 0)
    return;
  part_drive (part, PIN_RG, LEVEL_HIGH, OUTPUT_DELAY);
  part_drive (part, PIN_AMC, LEVEL_HIGH, OUTPUT_DELAY);
  self->phase = READ_SEARCH;
}

static void
give_up_data (Part *part, FieldReader *self)
{
  self->fields.sector.blind_to_sync = true;
  assembler_note_reach (&self->fields, REACHED_HEADER, part_now (part));
  assembler_close_sector (part, &self->fields, SECTOR_NO_DATA);
  if (self->marks_differ) {
    rest (part, self);
  } else {
    self->asked = MARK_HEADER;
    show_search (part, self);
  }
}

/* NULL for a mark of deleted data in a layout that has none. */
static const Mark *
found_mark (const Part *part, const FieldReader *self)
{
  const Layout *layout = self->fields.layout;
  bool deleted = part_level (part, PIN_FDDAM) == LEVEL_HIGH;

  if (self->asked == MARK_HEADER || !self->marks_differ)
    return &layout->header.forms[0].mark;
  for (int i = 0; i < layout->data.n_forms; i++)
    if (layout->data.forms[i].deleted == deleted)
      return &layout->data.forms[i].mark;
  return NULL;
}

static void
identify (Part *part, FieldReader *self)
{
  FieldKind kind = assembler_identify (&self->fields);

  if (kind == FIELD_FOREIGN)
    leave_field (part, self);
  else if (kind != FIELD_UNDECIDED)
    part_probe (part, PROBE_STATE, kind == FIELD_HEADER ? STATE_HEADER : STATE_DATA);
}

/* The separator shows nothing of a sync field, which is therefore annotated as long as the layout's. */
static SimTime
sync_start (const FieldReader *self, SimTime mark_time)
{
  const Layout *layout = self->fields.layout;
  int bytes = self->asked == MARK_DATA ? layout->data.sync_bytes : layout->header.sync_bytes;

  return MAX (self->since, mark_time - 8 * bytes * self->period);
}

static void
begin_field (Part *part, FieldReader *self)
{
  const Mark *mark = found_mark (part, self);

  if (mark == NULL) {
    assembler_note_reach (&self->fields, REACHED_MARK, head_time (part, self, 1));
    leave_field (part, self);
    return;
  }

  SimTime mark_time = head_time (part, self, 1 + 8 * mark->bytes.length);
  assembler_begin_field (part, &self->fields, &mark->bytes, sync_start (self, mark_time), mark_time);
  for (int i = mark->bytes.length - 1; i >= 0; i--)
    annotator_add_bound (&self->fields.annotator, head_time (part, self, 1 + 8 * i));
  self->phase = READ_FIELD;
  self->first_bit_at = part_now (part);
  self->shift = EMPTY_SHIFT;
  part_probe (part, PROBE_STATE, STATE_MARK);
  identify (part, self);
}

/* At the last bit of a good header. */
static void
check_period (Part *part, FieldReader *self)
{
  SimTime clocks = 8 * (SimTime) (self->fields.length - self->fields.shape.mark) - 1;
  SimTime period = (part_now (part) - self->first_bit_at) / clocks;

  if (fabs ((double) (period - self->period)) < UNSETTLED * (double) period)
    return;
  self->period = period;
  part_report_bit_time (part, period);
}

static bool
take_byte (Part *part, FieldReader *self)
{
  Assembler *fields = &self->fields;
  SimTime time = head_time (part, self, 0);
  bool good_header = false;

  g_byte_array_append (fields->bytes, &(guint8){ (guint8) self->shift }, 1);
  annotator_add_bound (&fields->annotator, time);
  self->shift = EMPTY_SHIFT;
  if (fields->shape.kind == FIELD_UNDECIDED)
    identify (part, self);
  if (!fields->in_field || fields->shape.kind == FIELD_UNDECIDED)
    return false;
  assembler_publish (part, fields);
  if (fields->bytes->len < fields->length)
    return false;
  if (fields->shape.kind == FIELD_HEADER) {
    good_header = assembler_end_header (part, fields, true, time);
    self->data_due = self->data_within;
    if (good_header)
      check_period (part, self);
  } else {
    assembler_end_data (part, fields, time);
  }
  leave_field (part, self);
  return good_header;
}

static bool
take_bit (Part *part, FieldReader *self)
{
  Level level = part_level (part, PIN_RDDATA);

  if (G_UNLIKELY (level == LEVEL_X)) {
    self->fields.unknown_bits = true;
    part_report (part, DIAGNOSTIC_UNKNOWN, PIN_RDDATA,
                 _ ("RDDATA is unknown after a mark, so the field counts as bad. Check its wire."));
  }
  self->shift = self->shift << 1 | (level == LEVEL_HIGH);
  return self->shift >= FULL_SHIFT && take_byte (part, self);
}

bool
field_reader_clock (Part *part, FieldReader *self)
{
  self->data_due -= self->data_due > 0;
  if (self->phase == READ_REST) {
    count_rest (part, self);
  } else if (self->phase == READ_SEARCH) {
    if (part_level (part, PIN_AMF) == LEVEL_HIGH)
      begin_field (part, self);
    else if (self->fields.has_header && self->data_due == 0)
      give_up_data (part, self);
  }
  return self->phase == READ_FIELD && take_bit (part, self);
}
