#include "capture/capture-support.h"
#include "capture/flux/flux-table.h"
#include "coding/crc.h"

#define BYTES(file, ...)                                                                                           \
  g_byte_array_append (file, (const guint8[]){ __VA_ARGS__ }, sizeof ((guint8[]){ __VA_ARGS__ }))

static void
put_word (GByteArray *file, guint32 word)
{
  BYTES (file, (guint8) word, (guint8) (word >> 8), (guint8) (word >> 16), (guint8) (word >> 24));
}

static void
set_word (GByteArray *file, guint at, guint32 word)
{
  for (guint i = 0; i < 4; i++)
    file->data[at + i] = (guint8) (word >> 8 * i);
}

static char *
save (const GByteArray *file, const char *name)
{
  return scratch_file (name, (const char *) file->data, file->len);
}

static Capture *
open_bytes (const GByteArray *file, const char *options)
{
  g_autofree char *path = save (file, "nameless");
  return import_file (path, options);
}

static void
assert_refused (const GByteArray *file, const char *options, int code, const char *part)
{
  g_autofree char *path = save (file, "nameless");
  g_autoptr (GError) error = NULL;

  g_assert_null (try_import (path, options, &error));
  assert_failed (error, code, part);
}

/* `expected` has the times at which the channel goes high, in ns. */
static void
assert_pulses (const Capture *capture, const char *name, const char *expected)
{
  const Trace *trace = channel_named (capture, name)->trace;
  g_autoptr (GString) text = g_string_new (NULL);

  for (size_t i = 0; i < trace_length (trace); i++)
    if (trace_level (trace, i) == LEVEL_HIGH)
      g_string_append_printf (text, "%" G_GINT64_FORMAT " ", trace_time (trace, i) / 1000);
  g_assert_cmpstr (g_strchomp (text->str), ==, expected);
  g_assert_cmpint (trace_time (trace, trace_length (trace) - 1), <=, capture->duration);
}

static void
assert_reads (const GByteArray *file, const char *options, const char *pulses, const char *warning)
{
  g_autoptr (Capture) capture = open_bytes (file, options);

  assert_pulses (capture, "read-data", pulses);
  if (warning != NULL)
    assert_one_warning (capture, warning);
  else
    g_assert_cmpuint (capture->warnings->len, ==, 0);
}

/* KryoFlux, with a tick of 100 ns. */

#define STREAM_PULSES "4000 30600 440200 6995200 6995300"

static GByteArray *
make_stream (const char *text, guint8 result)
{
  GByteArray *file = g_byte_array_new ();

  if (text != NULL) {
    BYTES (file, 13, 4, (guint8) (strlen (text) + 1), 0);
    g_byte_array_append (file, (const guint8 *) text, (guint) strlen (text) + 1);
  }
  BYTES (file, 40, 1, 10, 13, 1, 8, 0, 3, 0, 0, 0, 0, 0, 0, 0);
  BYTES (file, 8, 9, 13, 10, 13, 13, 12, 16, 0, 11, 14, 0, 1);
  /* The index came 5 ticks into the second time, and is reported late. */
  BYTES (file, 13, 2, 12, 0, 1, 0, 0, 0, 5, 0, 0, 0, 0, 0, 0, 0);
  BYTES (file, 13, 3, 8, 0, 16, 0, 0, 0, result, 0, 0, 0, 13, 13, 13, 13);
  return file;
}

static void
test_a_stream_has_every_code_its_clock_and_its_index (void)
{
  g_autoptr (GByteArray) file = make_stream ("name=Test, sck=10000000.0, ick=1250000", 0);
  g_autoptr (GByteArray) old = make_stream (NULL, 0);
  g_autoptr (Capture) capture = open_bytes (file, ""), early = open_bytes (old, "");

  assert_reads (file, "", STREAM_PULSES, NULL);
  assert_pulses (capture, "index", "4500");
  g_assert_cmpuint (early->samplerate, ==, 24027429);
  assert_refused (file, "track=3.1", ERROR_UNKNOWN_NAME, "03.1.raw");
}

static void
test_a_stream_tells_of_what_it_lost (void)
{
  g_autoptr (GByteArray) late = make_stream ("sck=1e7", 1), holed = make_stream ("sck=1e7", 0);
  g_autoptr (GByteArray) clockless = make_stream ("sck=nan", 0);

  assert_reads (late, "", STREAM_PULSES, "in time");
  g_byte_array_remove_index (holed, 12);
  assert_reads (holed, "", "26600 436200 6991200 6991300", "damaged");
  assert_refused (clockless, "", ERROR_DAMAGED, "sck");
}

/* SuperCard Pro. */

typedef struct {
  guint8 flags, bits, heads, resolution;
  int n_entries; /* of the table, if it is short */
  int n_tracks;
} ScpShape;

/* Track N has two revolutions: N + 100 and 40 ticks, then an overflow and 60 ticks. */
static GByteArray *
make_scp (ScpShape shape)
{
  GByteArray *file = g_byte_array_new ();
  guint table = shape.flags & 0x40 ? 0x80 : 16, size = shape.bits == 8 ? 1 : 2, sum = 0;

  BYTES (file, 'S', 'C', 'P', 0x24, 0x80, 2, 0, 0, shape.flags, shape.bits, shape.heads, shape.resolution);
  while (file->len < table + 4 * (guint) (shape.n_entries > 0 ? shape.n_entries : 168))
    BYTES (file, 0);
  for (guint track = 0; track < (guint) shape.n_tracks; track++) {
    const guint32 words[] = { track + 140, 2, 28, (1U << 8 * size) + 60, 2, 28 + 2 * size };
    set_word (file, table + 4 * track, file->len);
    BYTES (file, 'T', 'R', 'K', (guint8) track);
    for (size_t i = 0; i < G_N_ELEMENTS (words); i++)
      put_word (file, words[i]);
    if (size == 2)
      BYTES (file, 0, (guint8) (track + 100), 0, 40, 0, 0, 0, 60);
    else
      BYTES (file, (guint8) (track + 100), 40, 0, 60);
  }
  if (shape.flags & 0x20)
    BYTES (file, 0x24, 'F', 'P', 'C', 'S');
  for (guint i = 16; i < file->len; i++)
    sum += file->data[i];
  set_word (file, 12, sum);
  return file;
}

static void
test_scp_in_each_of_its_shapes (void)
{
  static const struct {
    ScpShape shape;
    const char *options, *pulses, *warning;
  } cases[] = {
    { { 1, .n_tracks = 1 }, "", "2500 3500 1643400" },
    { { 0x21, 16, .n_tracks = 1 }, "track=0", "2500 3500 1643400" },
    { { 0x41, .n_tracks = 4 }, "track=1.1", "2575 3575 1643475" },
    { { 1, 8, .n_tracks = 1 }, "", "2500 3500 11400" },
    { { 1, .resolution = 1, .n_tracks = 1 }, "", "5000 7000 3286800" },
    { { 1, .n_entries = 3, .n_tracks = 3 }, "track=1,0", "2550 3550 1643450" },
    { { 1, .heads = 2, .n_tracks = 3 }, "track=c2h1", "2550 3550 1643450" },
    { { 1, .n_tracks = 3 }, "", "2500 3500 1643400", "3 tracks, from 0.0 to 1.0, and this is only the first" },
  };

  for (size_t i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_autoptr (GByteArray) file = make_scp (cases[i].shape);
    assert_reads (file, cases[i].options, cases[i].pulses, cases[i].warning);
  }
}

static void
test_scp_has_an_index_only_if_it_was_cued (void)
{
  g_autoptr (GByteArray) cued = make_scp ((ScpShape){ 1, .resolution = 1, .n_tracks = 1 });
  g_autoptr (GByteArray) uncued = make_scp ((ScpShape){ 0, .n_tracks = 1 });
  g_autoptr (Capture) with = open_bytes (cued, ""), without = open_bytes (uncued, "");

  assert_pulses (with, "index", "0 7000 3286800");
  assert_names (without->channels, "read-data");
}

static void
test_scp_damage_is_told (void)
{
  g_autoptr (GByteArray) file = make_scp ((ScpShape){ 1, .n_tracks = 2 });

  assert_refused (file, "track=7.0", ERROR_UNKNOWN_NAME, "from 0.0 to 0.1");
  assert_refused (file, "track=outer", ERROR_BAD_VALUE, "39.1");
  file->data[file->len - 1]++;
  assert_reads (file, "track=0.0", "2500 3500 1643400", "checksum");
  file->data[8] |= 0x10;
  assert_reads (file, "track=0.0", "2500 3500 1643400", NULL);
  file->data[0x2b7] = 0xc9;

  g_autoptr (Capture) stretched = open_bytes (file, "track=0.0");
  assert_contains (stretched->warnings->pdata[0], "though its revolutions last 84");
  g_assert_cmpint (stretched->duration, <, MS (2));
  file->data[0x2b0] = 'X';
  assert_refused (file, "track=0.0", ERROR_DAMAGED, "not where");
}

/* The MFM emulator. */

static void
put_check (GByteArray *file, guint from)
{
  put_word (file,
            (guint32) crc_compute (&(Crc){ 32, 0x140a0445, 0xffffffff }, file->data + from, file->len - from));
}

/* `heads` has a digit for each record, whose times are 40 + the head, 256 and 65,536 ticks. */
static GByteArray *
make_tr (guint32 version, const char *heads)
{
  GByteArray *file = g_byte_array_new ();
  const guint32 words[] = { version, 0, 12, 1, (guint32) (heads[strlen (heads) - 1] - '0' + 1), 200000000, 2 };

  BYTES (file, 0xee, 'M', 'F', 'M', '\r', '\n', 0x1a, 0);
  for (size_t i = 0; i < G_N_ELEMENTS (words); i++)
    put_word (file, words[i]);
  BYTES (file, 'x', 0);
  if (version >= 0x01020000)
    BYTES (file, 1, 0, 0, 0, 0);
  if (version >= 0x01020200)
    put_word (file, 1000);
  if (version >= 0x01020300)
    put_word (file, 77);
  set_word (file, 12, file->len + 4);
  put_check (file, 0);
  for (const char *head = heads; *head != '\0'; head++) {
    BYTES (file, 0, 0, 0, 0, (guint8) (*head - '0'), 0, 0, 0, 8, 0, 0, 0);
    BYTES (file, (guint8) (40 + *head - '0'), 254, 0, 1, 255, 0, 0, 1);
    put_check (file, file->len - 20);
  }
  BYTES (file, 255, 255, 255, 255, 255, 255, 255, 255, 0, 0, 0, 0);
  put_check (file, file->len - 12);
  return file;
}

static void
test_tr_in_each_version (void)
{
  g_autoptr (GByteArray) first = make_tr (0x01010100, "0"), noted = make_tr (0x01020100, "0");
  g_autoptr (GByteArray) timed = make_tr (0x01020200, "0"), later = make_tr (0x01020300, "0");
  g_autoptr (GByteArray) newer = make_tr (0x01030000, "0"), emulation = make_tr (0x02020200, "0");

  assert_reads (first, "", "200 1480 329160", NULL);
  assert_reads (noted, "", "200 1480 329160", NULL);
  assert_reads (timed, "", "1200 2480 330160", NULL);
  assert_reads (later, "", "1200 2480 330160", NULL);
  assert_refused (newer, "", ERROR_NEWER_FORMAT, "version 3");
  assert_refused (emulation, "", ERROR_WRONG_KIND, "emulation file");
}

static void
test_tr_joins_a_tracks_readings_and_checks_them (void)
{
  g_autoptr (GByteArray) file = make_tr (0x01020200, "0112");
  g_autoptr (Capture) capture = open_bytes (file, "track=0.1");

  assert_reads (file, "track=0.1", "1205 2485 330165 330370 331650 659330", NULL);
  assert_pulses (capture, "index", "0 329165");
  file->data[file->len - 28]++;
  assert_reads (file, "track=0.2", "1215 2495 330175", "checksum of track 0.2");
  g_byte_array_set_size (file, file->len - 40);
  assert_reads (file, "track=0.0", "1200 2480 330160", "lacks its last 1 track");
  assert_refused (file, "track=0.2", ERROR_DAMAGED, "before track 0.2");
  file->data[20]++;
  assert_refused (file, "", ERROR_DAMAGED, "header");
}

/* All three. */

static void
test_no_cut_passes_in_silence (void)
{
  /* After these marks, what is left holds nothing of the track. */
  const guint spare[] = { 4, 0, 0, 4 };
  GByteArray *files[] = { make_stream ("sck=1e7", 0), make_scp ((ScpShape){ 0x11, .n_tracks = 1 }),
                          make_scp ((ScpShape){ 0x31, .n_entries = 1, .n_tracks = 1 }),
                          make_tr (0x01020200, "00") };

  for (size_t i = 0; i < G_N_ELEMENTS (files); i++) {
    for (guint length = 1; length < files[i]->len - spare[i]; length++) {
      g_autofree char *path = scratch_file ("cut", (const char *) files[i]->data, length);
      g_autoptr (Capture) capture = capture_import (path, &(ImportRequest){ 0 }, NULL);
      g_assert_true (capture == NULL || capture->warnings->len > 0);
    }
    g_byte_array_unref (files[i]);
  }
}

static void
test_the_budget_and_cancel_stop_a_long_track (void)
{
  g_autoptr (GByteArray) file = g_byte_array_new ();
  g_autoptr (TraceBudget) budget = trace_budget_new (1 << 20);
  g_autoptr (GCancellable) cancellable = g_cancellable_new ();
  g_autoptr (GError) error = NULL;

  BYTES (file, 13, 1, 8, 0, 0, 0, 0, 0, 0, 0, 0, 0);
  while (file->len < 400000)
    BYTES (file, 96);

  g_autofree char *path = save (file, "long");
  g_autoptr (Capture) capture = capture_import (path, &(ImportRequest){ .budget = budget }, NULL);
  assert_one_warning (capture, "memory limit");
  assert_between (capture->duration, MS (100), MS (800));
  g_cancellable_cancel (cancellable);
  g_assert_null (capture_import (path, &(ImportRequest){ .cancellable = cancellable }, &error));
  g_assert_error (error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
}

static void
test_a_held_table_does_not_outlive_a_change (void)
{
  g_autoptr (GByteArray) one = make_tr (0x01020200, "00"), three = make_tr (0x01020200, "012");
  g_autofree char *path = save (one, "disk");
  g_autoptr (FluxTable) before = flux_table_open (path, NULL, NULL);

  g_assert_false (flux_has_several_tracks (path));
  g_free (save (three, "disk"));

  g_autoptr (FluxTable) after = flux_table_open (path, NULL, NULL), again = flux_table_open (path, NULL, NULL);
  g_assert_true (flux_has_several_tracks (path));
  g_assert_cmpuint (before->places->len, ==, 1);
  g_assert_cmpuint (after->places->len, ==, 3);
  g_assert_true (after == again);
}

int
main (int argc, char **argv)
{
  test_init (&argc, &argv);
  ADD_TEST ("flux", test_a_stream_has_every_code_its_clock_and_its_index);
  ADD_TEST ("flux", test_a_stream_tells_of_what_it_lost);
  ADD_TEST ("flux", test_scp_in_each_of_its_shapes);
  ADD_TEST ("flux", test_scp_has_an_index_only_if_it_was_cued);
  ADD_TEST ("flux", test_scp_damage_is_told);
  ADD_TEST ("flux", test_tr_in_each_version);
  ADD_TEST ("flux", test_tr_joins_a_tracks_readings_and_checks_them);
  ADD_TEST ("flux", test_no_cut_passes_in_silence);
  ADD_TEST ("flux", test_the_budget_and_cancel_stop_a_long_track);
  ADD_TEST ("flux", test_a_held_table_does_not_outlive_a_change);
  return g_test_run ();
}
