#include "cli/read-report.h"

#include "cli/report.h"
#include "cli/table.h"
#include "coding/track-image.h"
#include "lab/retry.h"

enum { TIME_DIGITS = 6, RAW_BYTES_SHOWN = 24 };

static char *
hex_of (GBytes *bytes, size_t most, const char *separator)
{
  GString *text = g_string_new (NULL);
  size_t size;
  const guint8 *data = g_bytes_get_data (bytes, &size);

  for (size_t i = 0; i < MIN (size, most); i++)
    g_string_append_printf (text, "%s%02X", i > 0 ? separator : "", data[i]);
  return g_string_free (text, FALSE);
}

static void
add_addresses (JsonObject *root, const char *key, const GArray *addresses)
{
  JsonArray *list = add_array (root, key);

  for (guint i = 0; i < addresses->len; i++)
    add_address (append_object (list), g_array_index (addresses, SectorAddress, i));
}

static void
set_rate (JsonObject *root, const char *key, double rate)
{
  if (rate > 0)
    json_object_set_int_member (root, key, llround (rate));
  else
    json_object_set_null_member (root, key);
}

static void
add_detection (JsonObject *root, const Detection *detection)
{
  JsonArray *findings = add_array (root, "findings");
  JsonArray *channels = add_array (root, "channels"), *fields = add_array (root, "raw_fields");

  for (Topic topic = 0; topic < N_TOPICS; topic++) {
    const Finding *finding = &detection->findings[topic];
    JsonObject *object = finding->reason != NULL ? append_object (findings) : NULL;
    if (object == NULL)
      continue;
    set_text (object, "topic", topic_names[topic]);
    set_text (object, "value", finding->value);
    set_text (object, "reason", finding->reason);
    json_object_set_boolean_member (object, "chosen", finding->chosen);
  }
  add_texts (root, "warnings", detection->warnings);
  for (guint i = 0; i < detection->channels->len; i++) {
    const ChannelFinding *finding = &g_array_index (detection->channels, ChannelFinding, i);
    JsonObject *object = append_object (channels);
    set_text (object, "name", finding->channel->name);
    set_text (object, "kind", finding->kind);
    set_text (object, "message", finding->text);
  }
  for (guint i = 0; i < detection->raw_fields->len; i++) {
    const RawField *field = detection->raw_fields->pdata[i];
    JsonObject *object = append_object (fields);
    g_autofree char *hex = hex_of (field->bytes, G_MAXSIZE, "");
    json_object_set_int_member (object, "time_ps", field->time);
    json_object_set_int_member (object, "length", (gint64) field->length);
    set_text (object, "hex", hex);
  }
}

void
read_report_add_outputs (JsonObject *root, const ReadOutputs *outputs)
{
  g_autoptr (GList) paths = g_list_sort (g_hash_table_get_keys (outputs->unverified), (GCompareFunc) strcmp);
  JsonArray *list = outputs->unverified_folder != NULL ? add_array (root, "unverified_files") : NULL;

  for (const GList *link = paths; link != NULL; link = link->next)
    append_text (list, link->data);
}

void
read_report_json (const ReadResult *result)
{
  const ReadPlan *plan = result->plan;
  const Detection *detection = plan->detection;
  g_autoptr (GPtrArray) diagnostics = recording_diagnostics (result->recording);
  g_autoptr (GArray) conflicts = image_conflicts (result->sectors);
  JsonObject *root = json_object_new ();
  bool found = detection->channel != NULL;

  set_text (root, "encoding", found ? encoding_names[detection->encoding] : NULL);
  set_rate (root, "bit_rate", detection->bit_rate);
  set_rate (root, "cell_rate",
            plan->layout != NULL ? track_cell_rate (plan->layout, detection->bit_rate) : 2 * detection->bit_rate);
  set_text (root, "layout", plan->layout != NULL ? plan->layout->name : NULL);
  set_text (root, "separator", plan->separator);
  set_text (root, "channel", found ? detection->channel->name : NULL);
  set_text (root, "finding", detection->summary);
  add_detection (root, detection);
  add_diagnostics (root, diagnostics);
  add_sectors (root, result->recording, result->sectors);
  add_addresses (root, "missing", result->tally->missing);
  add_addresses (root, "unread", result->tally->unread);
  add_addresses (root, "conflicts", conflicts);
  read_report_add_outputs (root, result->outputs);
  print_json (root);
}

static void
print_findings (const Detection *detection)
{
  Table *table = table_new (_ ("Option"), _ ("Value"), _ ("Why"), NULL);

  for (Topic topic = 0; topic < N_TOPICS; topic++) {
    const Finding *finding = &detection->findings[topic];
    if (finding->reason == NULL)
      continue;
    table_add (table, "--%s", topic_names[topic]);
    table_add (table, "%s", finding->value != NULL ? finding->value : "");
    table_add (table, "%s", finding->reason);
  }
  table_print (table);
}

static void
print_leads (const Detection *detection)
{
  Table *channels = table_new (_ ("Channel"), _ ("Finding"), NULL);
  Table *fields = table_new (_ ("Field at"), _ ("Bytes"), _ ("Starts with, unverified"), NULL);

  for (guint i = 0; i < detection->channels->len; i++) {
    const ChannelFinding *finding = &g_array_index (detection->channels, ChannelFinding, i);
    table_add (channels, "%s", finding->channel->name);
    table_add (channels, "%s", finding->text);
  }
  for (guint i = 0; i < detection->raw_fields->len; i++) {
    const RawField *field = detection->raw_fields->pdata[i];
    table_take (fields, quantity_format_time (field->time, TIME_DIGITS));
    table_add (fields, "%zu", field->length);
    table_take (fields, hex_of (field->bytes, RAW_BYTES_SHOWN, " "));
  }
  table_print (channels);
  table_print (fields);
}

static void
print_mended (const GPtrArray *sectors)
{
  Table *table = table_new (_ ("Sector at"), _ ("Sector"), _ ("Read by"), NULL);

  for (guint i = 0; i < sectors->len; i++) {
    const Sector *sector = sectors->pdata[i];
    const char *setting = sector->setting != NULL ? retry_setting_label (sector->setting) : _ ("The first try");
    if (!sector->data_ok || (sector->setting == NULL && sector->corrected_bits == 0))
      continue;
    table_take (table, quantity_format_time (sector->time, TIME_DIGITS));
    table_add (table, "%d", sector->address.number);
    table_add (table,
               sector->corrected_bits == 0
                 ? "%s"
                 : ngettext ("%s, with %d bit corrected", "%s, with %d bits corrected", sector->corrected_bits),
               setting, sector->corrected_bits);
  }
  table_print (table);
}

static void
print_addresses (const char *label, const GArray *addresses)
{
  for (guint i = 0; i < addresses->len; i++) {
    const SectorAddress *address = &g_array_index (addresses, SectorAddress, i);
    print_line (stdout, _ ("%s: cylinder %d, head %d, sector %d."), label, address->cylinder, address->head,
                address->number);
  }
}

static void
print_image (const ReadOutputs *outputs)
{
  g_autofree char *name = g_filename_display_name (outputs->image_path);
  g_autofree char *table = image_status_path (name);

  print_line (stdout,
              ngettext ("Wrote %u sector to %s, and its status to %s.",
                        "Wrote %u sectors to %s, and their status to %s.", outputs->image.n_sectors),
              outputs->image.n_sectors, name, table);
  if (outputs->image.n_filled > 0)
    print_line (stdout,
                ngettext ("%u of them holds the notice “NOT DATA” instead of data.",
                          "%u of them hold the notice “NOT DATA” instead of data.", outputs->image.n_filled),
                outputs->image.n_filled);
}

void
read_report_print_outputs (const ReadOutputs *outputs)
{
  guint count = g_hash_table_size (outputs->unverified);

  if (outputs->image_path != NULL)
    print_image (outputs);
  if (outputs->unverified_folder == NULL)
    return;

  g_autofree char *folder = g_filename_display_name (outputs->unverified_folder);
  if (count == 0)
    print_line (stdout, _ ("There were no unverified bytes to save."));
  else
    print_line (stdout,
                ngettext ("Wrote %u unverified reading to %s. Any of its bytes may be wrong.",
                          "Wrote %u unverified readings to %s. Any of their bytes may be wrong.", count),
                count, folder);
}

void
read_report_text (const ReadResult *result)
{
  const Detection *detection = result->plan->detection;
  const Tally *tally = result->tally;
  g_autoptr (GPtrArray) diagnostics = recording_diagnostics (result->recording);
  g_autoptr (GArray) conflicts = image_conflicts (result->sectors);

  print_line (stdout, "%s", detection->summary);
  print_findings (detection);
  if (tally->n_good == 0)
    print_leads (detection);
  print_sectors (result->recording, result->sectors);
  print_mended (result->sectors);
  print_diagnostics (diagnostics);
  putchar ('\n');
  for (guint i = 0; i < detection->warnings->len; i++)
    print_line (stdout, "%s", (const char *) detection->warnings->pdata[i]);
  print_line (stdout, ngettext ("%u good sector.", "%u good sectors.", tally->n_good), tally->n_good);
  print_addresses (_ ("Missing"), tally->missing);
  print_addresses (_ ("No good copy"), tally->unread);
  print_addresses (_ ("Good copies disagree"), conflicts);
  if (tally->has_stray)
    print_line (stdout, _ ("Another sector was lost; its address cannot be told."));
  if (detection->inferred)
    print_line (stdout, _ ("The layout was worked out from this track. --save-layout keeps it for the others."));
  read_report_print_outputs (result->outputs);
}
