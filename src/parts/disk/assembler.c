#include "parts/disk/assembler.h"

#include "coding/rll.h"

void
assembler_init (Assembler *self, const Layout *layout, bool corrects)
{
  RllCode code = { 0 };

  rll_code_init (&code, layout, NULL);
  *self = (Assembler){ .layout = layout,
                       .closest_cells = code.closest_cells,
                       .furthest_cells = code.furthest_cells,
                       .corrects = corrects,
                       .bytes = g_byte_array_sized_new (LAYOUT_LARGEST_SECTOR * 2) };
}

void
assembler_clear (Assembler *self)
{
  g_clear_pointer (&self->bytes, g_byte_array_unref);
  g_clear_pointer (&self->sector.header, g_bytes_unref);
  annotator_clear (&self->annotator);
}

void
assembler_note_reach (Assembler *self, SectorReach reach, SimTime time)
{
  if (!self->has_header || reach < self->sector.reach)
    return;
  self->sector.reach = reach;
  self->sector.reach_time = time;
}

void
assembler_close_sector (Part *part, Assembler *self, SectorStatus status)
{
  if (self->has_header && !self->headers_only) {
    self->sector.status = status;
    part_report_sector (part, &self->sector);
  }
  g_clear_pointer (&self->sector.header, g_bytes_unref);
  g_clear_pointer (&self->sector.payload, g_bytes_unref);
  self->has_header = false;
}

void
assembler_begin_field (Part *part, Assembler *self, const ShortBytes *bytes, SimTime sync_time, SimTime mark_time)
{
  g_byte_array_append (g_byte_array_set_size (self->bytes, 0), bytes->at, (guint) bytes->length);
  self->in_field = true;
  self->unknown_bits = false;
  self->mark_time = mark_time;
  self->shape = (FieldShape){ .kind = FIELD_UNDECIDED, .mark = (size_t) bytes->length };
  annotator_begin_field (part, &self->annotator, sync_time, mark_time);
}

FieldKind
assembler_identify (Assembler *self)
{
  FieldKind kind = field_identify (self->layout, self->bytes->data, self->bytes->len, &self->form);

  if (kind == FIELD_HEADER) {
    self->length = field_length (&self->layout->header, self->form, 0);
    self->shape = field_shape (kind, self->form, 0);
  } else if (kind == FIELD_DATA && self->has_header && !self->headers_only) {
    self->length = field_length (&self->layout->data, self->form, (size_t) self->sector.size);
    self->shape = field_shape (kind, self->form, (size_t) self->sector.size);
    self->sector.data_lead = (int) self->shape.lead;
    self->sector.data_time = self->mark_time;
    self->sector.deleted = self->form->deleted;
  } else if (kind != FIELD_UNDECIDED) {
    assembler_note_reach (self, REACHED_MARK, self->mark_time);
    return FIELD_FOREIGN;
  }
  return kind;
}

void
assembler_publish (Part *part, Assembler *self)
{
  annotator_publish (part, &self->annotator, &self->shape, self->bytes->data, self->bytes->len);
}

static void
keep_payload (Assembler *self, SimTime time)
{
  size_t lead = field_lead_length (self->form);

  self->sector.payload =
    g_bytes_new (self->bytes->data + lead, MIN (self->bytes->len - lead, (size_t) self->sector.size));
  self->sector.end_time = time;
  assembler_note_reach (self, self->bytes->len == self->length ? REACHED_CHECK : REACHED_DATA, time);
}

void
assembler_leave_field (Part *part, Assembler *self, SectorStatus status, SimTime time)
{
  if (!self->in_field)
    return;
  if (self->shape.kind == FIELD_DATA) {
    keep_payload (self, time);
    assembler_close_sector (part, self, status);
  }
  assembler_publish (part, self);
  annotator_end_field (part, &self->annotator);
  self->in_field = false;
}

bool
assembler_end_header (Part *part, Assembler *self, bool vouched, SimTime time)
{
  const FieldLayout *header = &self->layout->header;

  assembler_close_sector (part, self, SECTOR_NO_DATA);
  self->has_header = true;
  self->sector = (Sector){
    .time = self->mark_time,
    .end_time = time,
    .header_ok = vouched && !self->unknown_bits && field_check_holds (header, self->bytes->data, self->bytes->len),
    .header_check = field_read_check (header, self->bytes->data, self->bytes->len),
    .reach_time = time,
    .header = g_bytes_new (self->bytes->data, self->bytes->len),
    .closest_cells = self->closest_cells,
    .furthest_cells = self->furthest_cells,
  };

  bool sized = field_read_header (self->layout, self->form, self->bytes->data, &self->sector);
  if (!self->sector.header_ok)
    assembler_close_sector (part, self, SECTOR_BAD);
  else if (!sized)
    part_report (part, DIAGNOSTIC_FORBIDDEN, -1,
                 _ ("A header has a size code that the layout “%s” does not list, so its usual size is tried."),
                 self->layout->name);
  return self->has_header;
}

void
assembler_end_data (Part *part, Assembler *self, SimTime time)
{
  field_judge_data (self->layout, self->form, self->bytes, self->corrects && !self->unknown_bits, &self->sector);
  self->sector.data_ok &= !self->unknown_bits;
  assembler_leave_field (part, self, self->sector.data_ok ? self->sector.status : SECTOR_BAD, time);
}
