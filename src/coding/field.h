/* The bytes of header and data fields, by a layout. A field's bytes start with those that its mark stands for. */
#pragma once

#include "coding/layout.h"

typedef enum { FIELD_UNDECIDED, FIELD_FOREIGN, FIELD_HEADER, FIELD_DATA } FieldKind;

typedef enum {
  FIELD_PART_SYNC,
  FIELD_PART_MARK,
  FIELD_PART_HEADER,
  FIELD_PART_HEADER_CHECK,
  FIELD_PART_DATA,
  FIELD_PART_DATA_CHECK
} FieldPart;

/* Untranslated; ends with NULL. */
extern const char *const field_part_names[];

/* Where a field's parts end, in bytes from its start. */
typedef struct {
  FieldKind kind;
  size_t mark; /* the bytes that break the code's rules */
  size_t lead, body;
} FieldShape;

FieldShape field_shape (FieldKind kind, const FieldForm *form, size_t payload_size);

/* All of a field that is neither a header nor data counts as its mark. */
FieldPart field_part_at (const FieldShape *shape, size_t index);

/* What a field that starts with these bytes is, and in which form. */
FieldKind field_identify (const Layout *layout, const guint8 *bytes, size_t length, const FieldForm **form);

/* How many bytes come before the payload, and how many there are in all. */
size_t field_lead_length (const FieldForm *form);
size_t field_length (const FieldLayout *field, const FieldForm *form, size_t payload_size);

bool field_check_holds (const FieldLayout *field, const guint8 *bytes, size_t length);
SectorCheck field_read_check (const FieldLayout *field, const guint8 *bytes, size_t length);

/* Sets the sector's data check, data_ok and status from a whole data field. If it `corrects`, it may mend `bytes`.
 */
void field_judge_data (const Layout *layout, const FieldForm *form, GByteArray *bytes, bool corrects,
                       Sector *sector);

/* Sets the sector's address, size and flags. False if the size code is not the layout's. */
bool field_read_header (const Layout *layout, const FieldForm *form, const guint8 *bytes, Sector *sector);

/* Whole fields, with their checks. A payload has the layout's sector size. */
GByteArray *field_make_header (const Layout *layout, SectorAddress address);
GByteArray *field_make_data (const Layout *layout, const guint8 *payload);

/* The largest number that the header can hold in this role. */
int field_largest (const Layout *layout, BitRole role);
