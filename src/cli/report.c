#include "cli/report.h"

#include "cli/table.h"
#include "lab/cause.h"

enum { PREVIEW_BYTES = 48, TIME_DIGITS = 6 };

void
add_address (JsonObject *object, SectorAddress address)
{
  json_object_set_int_member (object, "c", address.cylinder);
  json_object_set_int_member (object, "h", address.head);
  json_object_set_int_member (object, "s", address.number);
}

/* Checks are text, since JSON's numbers cannot hold 64 bits. */
static void
add_check (JsonObject *sector, const char *key, const SectorCheck *check)
{
  if (check->width == 0) {
    json_object_set_null_member (sector, key);
    return;
  }

  JsonObject *object = json_object_new ();
  g_autofree char *read = sector_check_format (check, check->read);
  g_autofree char *computed = sector_check_format (check, check->computed);
  set_text (object, "read", read);
  set_text (object, "computed", computed);
  json_object_set_object_member (sector, key, object);
}

/* The probes are the first try's, and say nothing of what a retry read. */
static Cause
explain (const Evidence *evidence, const Sector *sector)
{
  return cause_of_failure (sector->setting == NULL ? evidence : &(Evidence){ .byte_time = evidence->byte_time },
                           sector);
}

static void
add_finding (JsonObject *sector, const Cause *cause)
{
  if (cause->kind == CAUSE_NONE) {
    json_object_set_null_member (sector, "finding");
    return;
  }

  JsonObject *object = json_object_new ();
  set_text (object, "kind", cause_name (cause->kind));
  json_object_set_int_member (object, "time_ps", cause->from);
  set_text (object, "signal", cause->signal);
  set_text (object, "message", cause->message);
  json_object_set_object_member (sector, "finding", object);
}

void
describe_sector (JsonObject *object, const Sector *sector)
{
  g_autofree char *hash =
    sector->data_ok ? g_compute_checksum_for_bytes (G_CHECKSUM_SHA256, sector->payload) : NULL;

  add_address (object, sector->address);
  json_object_set_int_member (object, "size", sector->size);
  json_object_set_int_member (object, "time_ps", sector->time);
  set_text (object, "status", sector_status_name (sector->status));
  JsonArray *flags = add_array (object, "flags");
  if (sector->bad_block)
    json_array_add_string_element (flags, "bad-block");
  if (sector->deleted)
    json_array_add_string_element (flags, "deleted");
  json_object_set_boolean_member (object, "header_ok", sector->header_ok);
  json_object_set_boolean_member (object, "data_ok", sector->data_ok);
  json_object_set_int_member (object, "corrected_bits", sector->corrected_bits);
  set_text (object, "sha256", hash);
  set_text (object, "setting", sector->setting);
  add_check (object, "header_check", &sector->header_check);
  add_check (object, "data_check", &sector->data_check);
}

void
add_sectors (JsonObject *root, const Recording *recording, const GPtrArray *sectors)
{
  Evidence evidence = evidence_gather (recording);
  JsonArray *list = add_array (root, "sectors");

  for (guint i = 0; i < sectors->len; i++) {
    const Sector *sector = sectors->pdata[i];
    JsonObject *object = append_object (list);

    describe_sector (object, sector);
    g_auto (Cause) cause = explain (&evidence, sector);
    add_finding (object, &cause);
  }
}

void
add_diagnostics (JsonObject *root, const GPtrArray *diagnostics)
{
  JsonArray *list = add_array (root, "diagnostics");

  for (guint i = 0; i < diagnostics->len; i++) {
    const Diagnostic *diagnostic = diagnostics->pdata[i];
    JsonObject *object = append_object (list);

    set_text (object, "kind", diagnostic_kind_names[diagnostic->kind]);
    json_object_set_int_member (object, "time_ps", diagnostic->time);
    set_text (object, "part", diagnostic->part);
    set_text (object, "pin", diagnostic->pin);
    json_object_set_int_member (object, "count", (gint64) diagnostic->count);
    set_text (object, "message", diagnostic->message);
  }
}

static void
print_findings (const Recording *recording, const GPtrArray *sectors)
{
  Evidence evidence = evidence_gather (recording);
  Table *table = table_new (_ ("Sector at"), _ ("Finding"), _ ("Look at"), _ ("Detail"), NULL);

  for (guint i = 0; i < sectors->len; i++) {
    const Sector *sector = sectors->pdata[i];
    g_auto (Cause) cause = explain (&evidence, sector);

    if (cause.kind == CAUSE_NONE)
      continue;
    table_take (table, quantity_format_time (sector->time, TIME_DIGITS));
    table_add (table, "%s", cause_title (cause.kind));
    table_take (table, quantity_format_time (cause.from, TIME_DIGITS));
    table_add (table, "%s", cause.message);
  }
  table_print (table);
}

void
print_sectors (const Recording *recording, const GPtrArray *sectors)
{
  Table *table =
    table_new (_ ("Time"), _ ("Cylinder"), _ ("Head"), _ ("Sector"), _ ("Size"), _ ("Status"), _ ("Data"), NULL);

  for (guint i = 0; i < sectors->len; i++) {
    const Sector *sector = sectors->pdata[i];
    const char *doubt = sector->header_ok ? "" : "?";

    table_take (table, quantity_format_time (sector->time, TIME_DIGITS));
    table_add (table, "%d%s", sector->address.cylinder, doubt);
    table_add (table, "%d%s", sector->address.head, doubt);
    table_add (table, "%d%s", sector->address.number, doubt);
    table_add (table, "%d", sector->size);
    table_add (table, "%s%s%s", sector->header_ok ? sector_status_label (sector->status) : _ ("bad header"),
               sector->bad_block ? _ (", marked as a bad block") : "", sector->deleted ? _ (", deleted") : "");
    table_take (table, sector_preview (sector, PREVIEW_BYTES));
  }
  table_print (table);
  print_findings (recording, sectors);
}

void
print_diagnostics (const GPtrArray *diagnostics)
{
  Table *table = table_new (_ ("First at"), _ ("Times"), _ ("Part"), _ ("Problem"), NULL);

  for (guint i = 0; i < diagnostics->len; i++) {
    const Diagnostic *diagnostic = diagnostics->pdata[i];

    table_take (table, quantity_format_time (diagnostic->time, TIME_DIGITS));
    table_add (table, "%" G_GUINT64_FORMAT, diagnostic->count);
    table_add (table, "%s", diagnostic->part != NULL ? diagnostic->part : "");
    table_add (table, "%s", diagnostic->message);
  }
  table_print (table);
}
