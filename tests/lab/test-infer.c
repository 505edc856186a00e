#include "capture/capture.h"
#include "coding/cell-writer.h"
#include "coding/field-scan.h"
#include "coding/layout-text.h"
#include "coding/track-image.h"
#include "lab/infer.h"
#include "support/support.h"

#include <json-glib/json-glib.h>

static CellTrain *
load_train (const char *folder, JsonObject *track)
{
  g_autofree char *path = g_build_filename (folder, json_object_get_string_member (track, "file"), NULL);
  g_autoptr (Capture) capture = capture_import (path, &(ImportRequest){ 0 }, NULL);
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

  for (guint i = scanned->len; i-- > 0;)
    if (fields[i].kind == FIELD_FOREIGN)
      g_array_remove_index (scanned, i);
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

/* Made-up controllers. Their fields are put together here, byte by byte, and not from a layout's forms. */

enum { CELL_TIME = 100000, FORMAT_FILL = 0x6c };

typedef enum { PAYLOADS_RANDOM, PAYLOADS_ALIKE, PAYLOADS_MOSTLY_ALIKE, PAYLOADS_SPARSE } Payloads;

typedef struct {
  const char *marks; /* FM and MFM: cells, in hexadecimal */
  const char *bytes; /* those of the mark too: hexadecimal, or c, h and s for cylinder, head and sector */
  Crc check;
  int skip;
  bool scrambled;
} MadeField;

typedef struct {
  const char *code; /* the shipped layout that lends its encoding, and any RLL table and marks */
  MadeField header, data;
  int size, count, first, interleave;
  int cylinder, head;
  Payloads payloads;
  int n_damaged;
  bool one_sync, inverted, odd_table;
} Controller;

typedef struct {
  CellTrain *train;
  GPtrArray *sectors; /* as read_sectors() should give them */
  Inference *inference;
} Trial;

static void
trial_clear (Trial *self)
{
  cell_train_free (self->train);
  g_ptr_array_unref (self->sectors);
  g_clear_pointer (&self->inference, inference_free);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Trial, trial_clear)

static guint64
random_bits (GRand *rand, int width)
{
  return ((guint64) g_rand_int (rand) << 32 | g_rand_int (rand)) >> (64 - width);
}

static Crc
random_check (GRand *rand)
{
  int width = 8 * g_rand_int_range (rand, 2, 9);
  guint64 polynomial = random_bits (rand, width) | 1;

  return (Crc){ width, polynomial, random_bits (rand, width) };
}

static GByteArray *
make_payload (const Controller *controller, int place, GRand *rand)
{
  GByteArray *payload = g_byte_array_set_size (g_byte_array_new (), (guint) controller->size);
  bool is_random =
    controller->payloads == PAYLOADS_RANDOM || (controller->payloads == PAYLOADS_MOSTLY_ALIKE && place < 2);

  for (guint i = 0; i < payload->len; i++)
    if (controller->payloads == PAYLOADS_SPARSE)
      payload->data[i] = g_rand_int_range (rand, 0, 16) == 0 ? (guint8) g_rand_int (rand) : 0;
    else
      payload->data[i] = is_random ? (guint8) g_rand_int (rand) : FORMAT_FILL;
  return payload;
}

static GByteArray *
make_field (const Controller *controller, const MadeField *field, int number, const GByteArray *payload,
            GRand *rand)
{
  g_auto (GStrv) words = g_strsplit (field->bytes, " ", -1);
  GByteArray *bytes = g_byte_array_new ();

  for (char **word = words; *word != NULL; word++) {
    int value = **word == 'c'   ? controller->cylinder
                : **word == 'h' ? controller->head + (number >> 8)
                : **word == 's' ? number
                                : (int) g_ascii_strtoull (*word, NULL, 16);
    g_byte_array_append (bytes, &(guint8){ (guint8) value }, 1);
  }
  if (payload != NULL)
    g_byte_array_append (bytes, payload->data, payload->len);

  guint64 check = field->scrambled
                    ? random_bits (rand, field->check.width)
                    : crc_compute (&field->check, bytes->data + field->skip, bytes->len - (guint) field->skip);
  for (int shift = field->check.width - 8; shift >= 0; shift -= 8)
    g_byte_array_append (bytes, &(guint8){ (guint8) (check >> shift) }, 1);
  return bytes;
}

static void
put_fill (CellWriter *writer, guint8 byte, int count)
{
  while (count-- > 0)
    cell_writer_put_bits (writer, byte, 8);
}

/* A splice shifts the cells, as where a drive began to write. */
static void
put_sync (CellWriter *writer, const FieldLayout *field, GRand *rand)
{
  cell_writer_flush (writer);
  cell_writer_put_cells (writer, (BitRun){ 2, g_rand_int_range (rand, 3, 7) });
  if (writer->layout->encoding != ENCODING_RLL)
    put_fill (writer, 0, 12);
  else
    for (int i = 0; i < 60; i++)
      cell_writer_put_preamble (writer, field);
}

static void
put_field (CellWriter *writer, const FieldLayout *field, const char *marks, const GByteArray *bytes)
{
  guint done = 0;

  if (writer->layout->encoding == ENCODING_RLL) {
    done = (guint) field->forms[0].mark.bytes.length + 2;
    g_assert_true (cell_writer_open_field (writer, field, &field->forms[0].mark,
                                           (guint16) (bytes->data[done - 2] << 8 | bytes->data[done - 1])));
  } else {
    for (char *rest = (char *) marks; *rest != '\0'; done++)
      cell_writer_put_cells (writer, (BitRun){ g_ascii_strtoull (rest, &rest, 16), 16 });
  }
  for (; done < bytes->len; done++)
    put_fill (writer, bytes->data[done], 1);
  put_fill (writer, 0, 3);
}

static CellTrain *
train_of_cells (const GByteArray *cells)
{
  g_autoptr (GArray) times = g_array_new (FALSE, FALSE, sizeof (SimTime));

  for (guint i = 0; i < cells->len; i++)
    if (cells->data[i])
      g_array_append_vals (times, &(SimTime){ (SimTime) i * CELL_TIME }, 1);
  return cell_train_new (times, CELL_TIME);
}

static Layout *
borrow_code (const Controller *controller)
{
  g_autoptr (Layout) shipped = layout_open (controller->code != NULL ? controller->code : "wd", NULL, NULL);
  Layout *layout = layout_copy (shipped);

  layout->data_inverted ^= controller->inverted;
  if (controller->odd_table) {
    memcpy (layout->words[5].bits, shipped->words[6].bits, sizeof layout->words[5].bits);
    memcpy (layout->words[6].bits, shipped->words[5].bits, sizeof layout->words[6].bits);
  }
  return layout;
}

static void
put_sector (CellWriter *writer, const Controller *controller, int place, int number, GRand *rand,
            GPtrArray *sectors)
{
  g_autoptr (GByteArray) payload = make_payload (controller, place, rand);
  g_autoptr (GByteArray) header = make_field (controller, &controller->header, number, NULL, rand);
  g_autoptr (GByteArray) data = make_field (controller, &controller->data, number, payload, rand);
  g_autofree char *hash = g_compute_checksum_for_data (G_CHECKSUM_SHA256, payload->data, payload->len);
  int damage = place % 3 == 1 && place / 3 < controller->n_damaged ? 1 + place / 3 : 0;

  if (damage == 0)
    g_ptr_array_add (sectors, describe_sector (number, hash));
  else if (damage == 1)
    data->data[g_rand_int_range (rand, 8, controller->size)] ^= 0x18;
  else
    header->data[header->len - 1] ^= 0x18;
  put_fill (writer, 0x4e, 15);
  put_sync (writer, &writer->layout->header, rand);
  put_field (writer, &writer->layout->header, controller->header.marks, header);
  if (!controller->one_sync)
    put_sync (writer, &writer->layout->data, rand);
  put_field (writer, &writer->layout->data, controller->data.marks, data);
}

static Trial
format_track (const Controller *controller, guint32 seed)
{
  g_autoptr (GRand) rand = g_rand_new_with_seed (seed);
  g_autoptr (Layout) layout = borrow_code (controller);
  g_autofree int *order = track_image_order (controller->count, MAX (controller->interleave, 1));
  g_auto (CellWriter) writer = { 0 };
  GPtrArray *sectors = g_ptr_array_new_with_free_func (g_free);

  g_assert_true (cell_writer_init (&writer, layout, NULL));
  for (int place = 0; place < controller->count; place++)
    put_sector (&writer, controller, place, controller->first + order[place], rand, sectors);
  put_fill (&writer, 0x4e, 60);
  return (Trial){ train_of_cells (writer.cells), sectors };
}

static Trial
try_controller (const Controller *controller, guint32 seed)
{
  g_autoptr (Layout) layout = borrow_code (controller);
  Trial trial = format_track (controller, seed);

  trial.inference = inference_new (trial.train, layout->encoding, 0.5e12 / CELL_TIME, NULL);
  g_test_message ("seed %u: %s", seed, trial.inference->account);
  return trial;
}

static void
assert_reads (const Layout *layout, const Trial *trial)
{
  g_assert_nonnull (layout);
  g_autoptr (GPtrArray) read = read_sectors (trial->train, layout);
  g_assert_cmpuint (read->len, ==, trial->sectors->len);
  for (guint i = 0; i < MIN (read->len, trial->sectors->len); i++)
    g_assert_cmpstr (read->pdata[i], ==, trial->sectors->pdata[i]);
}

/* The layout must also read a track with other addresses and payloads. */
static void
assert_worked_out (Controller controller, guint32 seed)
{
  g_auto (Trial) trial = try_controller (&controller, seed);
  assert_reads (trial.inference->layout, &trial);

  controller.cylinder ^= 0x35;
  controller.head ^= 3;
  controller.payloads = PAYLOADS_RANDOM;
  g_auto (Trial) other = format_track (&controller, seed + 1);
  assert_reads (trial.inference->layout, &other);
}

static void
assert_refused (Controller controller, guint32 seed, const char *reason)
{
  g_auto (Trial) trial = try_controller (&controller, seed);

  g_assert_null (trial.inference->layout);
  assert_contains (trial.inference->account, reason);
  g_assert_cmpuint (trial.inference->raw_fields->len, >=, (guint) controller.count);
}

static Controller
plain_controller (void)
{
  return (Controller){ .header = { "4489", "A1 FE c h s", CRC_CCITT },
                       .data = { "4489", "A1 F8", { 32, 0x140a0445, 0xffffffff } },
                       .size = 256,
                       .count = 12,
                       .cylinder = 9,
                       .head = 2 };
}

static Controller
random_controller (guint32 seed)
{
  static const char *const headers[] = {
    "A1 FE c h s", "A1 FE 00 c h s", "A1 FE c h s 80", "A1 FE s h c", "A1 00 00 C2 00 c h s 80 00", "A1 c s h"
  };
  g_autoptr (GRand) rand = g_rand_new_with_seed (seed);
  Controller self = plain_controller ();

  self.header.bytes = headers[g_rand_int_range (rand, 0, G_N_ELEMENTS (headers))];
  self.header.check = random_check (rand);
  self.data.check = g_rand_boolean (rand) ? self.header.check : random_check (rand);
  self.header.skip = self.data.skip = g_rand_int_range (rand, 0, 2);
  self.size = 128 << g_rand_int_range (rand, 0, 4);
  self.count = self.size == 1024 ? 13 : 17;
  self.first = g_rand_int_range (rand, 0, 2);
  self.interleave = g_rand_int_range (rand, 1, 6);
  self.cylinder = g_rand_int_range (rand, 0, 128);
  self.payloads = g_rand_boolean (rand) ? PAYLOADS_RANDOM : PAYLOADS_SPARSE;
  self.n_damaged = g_rand_int_range (rand, 0, 3);
  return self;
}

static guint32
n_seeds (guint32 usually)
{
  return g_test_thorough () ? 20 * usually : usually;
}

static void
test_random_mfm_controllers_are_worked_out (void)
{
  for (guint32 seed = 0; seed < n_seeds (16); seed++)
    assert_worked_out (random_controller (seed), seed);
}

static Controller
random_rll_controller (guint32 seed)
{
  static const char *const kinds[][3] = {
    { "wd-rll", "A1 FE c h s", "A1 F8" },
    { "st21r", "A1 h c s 00", "A1 F8" },
    { "omti8247", "A1 FE 00 c h s", "A1 F8" },
    { "dtc7287", "FE c h s", "F6 5A" },
  };
  const char *const *kind = kinds[seed % G_N_ELEMENTS (kinds)];
  Controller self = random_controller (seed);

  self.code = kind[0];
  self.header.bytes = kind[1];
  self.data.bytes = kind[2];
  /* Some marks share cells with the first byte, and so suit only one table and polarity. */
  self.inverted = seed % 8 == 4;
  self.odd_table = seed % 6 == 0;
  return self;
}

static void
test_random_rll_controllers_are_worked_out (void)
{
  for (guint32 seed = 0; seed < n_seeds (8); seed++)
    assert_worked_out (random_rll_controller (seed), seed);
}

static void
test_other_marks_are_found (void)
{
  static const char *const kinds[][5] = {
    { "wd", "5224", "C2 FE c h s", "5224", "C2 F8" },
    { "wd", "4489 4489", "A1 A1 FE c h s", "4489 4489", "A1 A1 FB" },
    { "wd", "5224", "C2 c h s", "4489", "A1" },
    { "wd", "4489", "A1 FE c h s", "5224", "C2 F8" },
    { "wd", "448A", "A0 FE c h s", "448A", "A0 19" },
    { "wd", "AAA9", "01 00 00 C2 00 c h s 80 00", "AAA9", "01 00 C9" },
    { "wd", "A949", "19 c h s", "A949", "19 F8" },
    { "ibm-fm", "F57E", "FE c h s 01", "F56F", "FB" },
    { "ibm-fm", "F77A", "FC c h s", "F57B", "FD" },
  };

  for (guint32 i = 0; i < G_N_ELEMENTS (kinds); i++) {
    Controller controller = plain_controller ();
    controller.code = kinds[i][0];
    controller.header = (MadeField){ kinds[i][1], kinds[i][2], CRC_CCITT };
    controller.data = (MadeField){ kinds[i][3], kinds[i][4], { 24, 0x864cfb, 0xb704ce } };
    assert_worked_out (controller, i);
  }
}

static void
test_one_sync_field_may_serve_both_marks (void)
{
  Controller controller = plain_controller ();

  controller.one_sync = true;
  assert_worked_out (controller, 1);
}

static void
test_odd_sizes_stay_whole (void)
{
  Controller controller = plain_controller ();

  for (controller.size = 258; controller.size < 290; controller.size += 18)
    assert_worked_out (controller, 1);
}

static void
test_alike_payloads_need_a_listed_check (void)
{
  Controller controller = plain_controller ();

  controller.payloads = PAYLOADS_ALIKE;
  controller.data = (MadeField){ "4489", "A1 F8", { 24, 0x024409, 0 }, .skip = 2 };
  assert_worked_out (controller, 1);
  controller.data.check.preset = 0x123456;
  assert_refused (controller, 1, "has 1 payload");

  controller.payloads = PAYLOADS_MOSTLY_ALIKE;
  assert_worked_out (controller, 1);
  controller.data.check = (Crc){ 32, 0x814141ab, 0 };
  assert_refused (controller, 1, "has 3 different payloads");
  controller.header.check = controller.data.check;
  assert_worked_out (controller, 1);
}

static void
test_block_numbers_stay_in_order_across_a_carry (void)
{
  Controller controller = plain_controller ();
  controller.first = 250;
  g_auto (Trial) trial = try_controller (&controller, 1);

  g_assert_nonnull (trial.inference->layout);
  g_assert_cmpint (trial.inference->layout->sector_count, ==, controller.count);
  g_assert_cmpint (trial.inference->layout->n_spares, ==, 0);
  assert_contains (trial.inference->account, "count blocks");
}

static void
test_scrambled_checks_give_no_layout (void)
{
  for (guint32 seed = 0; seed < n_seeds (8); seed++) {
    Controller controller = seed % 3 == 0 ? random_rll_controller (seed) : random_controller (seed);
    controller.size = 256;
    controller.payloads = (Payloads) (seed / 2 % 4);
    controller.header.scrambled = seed % 2 == 0;
    controller.data.scrambled = seed % 2 == 1;
    assert_refused (controller, seed, seed % 2 == 0 ? "header check is missing" : "data check is missing");
  }
}

static void
test_fields_that_begin_alike_are_refused (void)
{
  Controller controller = plain_controller ();

  controller.data.bytes = "A1 FE";
  assert_refused (controller, 1, "cannot tell them apart");
}

static void
test_noise_gives_no_layout (void)
{
  g_autoptr (GRand) rand = g_rand_new_with_seed (1);

  for (Encoding encoding = ENCODING_FM; encoding <= ENCODING_RLL; encoding++)
    for (int n_pulses = 0; n_pulses <= 40000; n_pulses += 40000) {
      g_autoptr (GArray) times = g_array_new (FALSE, FALSE, sizeof (SimTime));
      SimTime time = 0;

      /* Runs of equal intervals give it false sync fields to follow up. */
      for (int i = 0; i < n_pulses; i++) {
        time +=
          CELL_TIME
          * (i % 200 < 30 ? 2 + (encoding == ENCODING_RLL) : g_rand_int_range (rand, 1, 3 + 3 * (int) encoding));
        g_array_append_val (times, time);
      }

      g_autoptr (CellTrain) train = cell_train_new (times, CELL_TIME);
      g_autoptr (Inference) inference = inference_new (train, encoding, 5e6, NULL);
      g_assert_null (inference->layout);
      g_assert_cmpint (inference->raw_fields->len > 0, ==, n_pulses > 0);
    }
}

static void
test_saved_rll_marks_can_be_written (void)
{
  for (guint32 seed = 0; seed < 4; seed++) {
    Controller controller = random_rll_controller (seed);
    controller.odd_table = false;
    controller.size = 128;
    g_auto (Trial) trial = try_controller (&controller, seed);
    g_autofree char *path = scratch_path ("saved.layout");
    g_auto (CellWriter) writer = { 0 };

    g_assert_true (layout_save (trial.inference->layout, path, NULL));
    g_autoptr (Layout) saved = layout_open (path, ".", NULL);
    assert_reads (saved, &trial);
    g_assert_true (cell_writer_init (&writer, saved, NULL));

    g_autoptr (GByteArray) header = field_make_header (saved, (SectorAddress){ 0 });
    g_autoptr (GByteArray) data = field_make_data (saved, (const guint8[128]){ 0 });
    put_field (&writer, &saved->header, NULL, header);
    put_field (&writer, &saved->data, NULL, data);
  }
}

static void
test_cancelling_gives_no_layout (void)
{
  Controller controller = plain_controller ();
  g_auto (Trial) trial = format_track (&controller, 1);
  g_autoptr (GCancellable) cancellable = g_cancellable_new ();

  g_cancellable_cancel (cancellable);
  trial.inference = inference_new (trial.train, ENCODING_MFM, 5e6, cancellable);
  g_assert_null (trial.inference->layout);
}

int
main (int argc, char **argv)
{
  test_init (&argc, &argv);
  ADD_TEST ("infer", test_real_tracks_give_their_manifests_payloads);
  ADD_TEST ("infer", test_random_mfm_controllers_are_worked_out);
  ADD_TEST ("infer", test_random_rll_controllers_are_worked_out);
  ADD_TEST ("infer", test_other_marks_are_found);
  ADD_TEST ("infer", test_one_sync_field_may_serve_both_marks);
  ADD_TEST ("infer", test_odd_sizes_stay_whole);
  ADD_TEST ("infer", test_alike_payloads_need_a_listed_check);
  ADD_TEST ("infer", test_block_numbers_stay_in_order_across_a_carry);
  ADD_TEST ("infer", test_scrambled_checks_give_no_layout);
  ADD_TEST ("infer", test_fields_that_begin_alike_are_refused);
  ADD_TEST ("infer", test_noise_gives_no_layout);
  ADD_TEST ("infer", test_saved_rll_marks_can_be_written);
  ADD_TEST ("infer", test_cancelling_gives_no_layout);
  return g_test_run ();
}
