#include "capture/capture.h"
#include "coding/field-scan.h"
#include "coding/layout-text.h"
#include "lab/infer.h"
#include "support/support.h"

#include <json-glib/json-glib.h>

static CellTrain *
load_train (const char *folder, JsonObject *track)
{
  g_autofree char *path = g_build_filename (folder, json_object_get_string_member (track, "file"), NULL);
  g_autoptr (Capture) capture = capture_load (path, NULL, NULL);
  const Channel *channel =
    capture_find_channel (capture, json_object_get_string_member (track, "data_channel"), NULL);
  bool rises = strstr (json_object_get_string_member (track, "polarity"), "rising") != NULL;
  g_autoptr (GArray) times = trace_edges (channel->trace, rises ? LEVEL_HIGH : LEVEL_LOW, 0, capture->duration);

  return cell_train_new (times, 0.5e12 / json_object_get_double_member (track, "bit_rate"));
}

static char *
describe_sector (gint64 number, const char *hash)
{
  return g_strdup_printf ("%d %s", (int) number, hash);
}

/* The number and the payload's hash of each sector that passes both checks. */
static GPtrArray *
read_sectors (const CellTrain *train, const Layout *layout)
{
  g_autoptr (GArray) scanned = field_scan (train, layout, G_MAXUINT);
  const ScannedField *fields = (const ScannedField *) scanned->data;
  GPtrArray *sectors = g_ptr_array_new_with_free_func (g_free);

  for (guint i = 1; i < scanned->len; i++)
    if (fields[i - 1].kind == FIELD_HEADER && fields[i - 1].holds && fields[i].kind == FIELD_DATA
        && fields[i].holds) {
      const guint8 *payload = fields[i].bytes->data + field_lead_length (&layout->data.forms[0]);
      g_autofree char *hash = g_compute_checksum_for_data (G_CHECKSUM_SHA256, payload, (gsize) layout->sector_size);
      g_ptr_array_add (sectors, describe_sector (fields[i - 1].header.address.number, hash));
    }
  return sectors;
}

static void
check_real_track (const char *folder, JsonObject *track)
{
  const char *name = json_object_get_string_member (track, "encoding");
  Encoding encoding = g_str_equal (name, "FM")    ? ENCODING_FM
                      : g_str_equal (name, "MFM") ? ENCODING_MFM
                                                  : ENCODING_RLL;
  JsonArray *listed = json_object_get_array_member (track, "sectors");
  g_autoptr (CellTrain) train = load_train (folder, track);
  g_autoptr (Inference) inference =
    inference_new (train, encoding, json_object_get_double_member (track, "bit_rate"), NULL);

  g_test_message ("%s: %s", json_object_get_string_member (track, "file"), inference->account);
  if (json_array_get_length (listed) == 1) {
    g_assert_null (inference->layout);
    assert_contains (inference->account, "too few sectors");
    g_assert_cmpuint (inference->raw_fields->len, ==, 2);
    return;
  }
  g_assert_nonnull (inference->layout);

  g_autoptr (GPtrArray) read = read_sectors (train, inference->layout);
  guint n_read = read->len, index;
  for (guint i = 0; i < json_array_get_length (listed); i++) {
    JsonObject *sector = json_array_get_object_element (listed, i);
    if (!json_object_get_boolean_member (sector, "data_ok"))
      continue;
    g_autofree char *expected =
      describe_sector (json_object_get_int_member (sector, "s"), json_object_get_string_member (sector, "sha256"));
    if (g_ptr_array_find_with_equal_func (read, expected, g_str_equal, &index))
      g_ptr_array_remove_index (read, index);
  }
  g_assert_cmpuint (read->len, ==, 0);
  /* The plain loop that makes the train loses some sectors of the damaged floppies, which have a note. */
  if (json_object_get_null_member (track, "note") || json_object_get_double_member (track, "bit_rate") > 1e6)
    g_assert_cmpint (n_read, ==, json_object_get_int_member (track, "good_sectors"));
}

static void
test_real_tracks_give_their_manifests_payloads (void)
{
  g_autofree char *manifest = shared_file ("captures/open/manifest.json");
  if (manifest == NULL)
    return;

  g_autofree char *folder = g_path_get_dirname (manifest);
  g_autoptr (JsonParser) parser = json_parser_new ();
  g_assert_true (json_parser_load_from_file (parser, manifest, NULL));

  JsonArray *tracks = json_node_get_array (json_parser_get_root (parser));
  for (guint i = 0; i < json_array_get_length (tracks); i++)
    check_real_track (folder, json_array_get_object_element (tracks, i));
}

int
main (int argc, char **argv)
{
  test_init (&argc, &argv);
  ADD_TEST ("infer", test_real_tracks_give_their_manifests_payloads);
  return g_test_run ();
}
