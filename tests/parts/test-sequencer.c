/* The disk sequencer, at its pins, with an Am9581 between it and the track. */
#include "coding/field.h"
#include "coding/track-image.h"
#include "support/bench.h"

enum { SECTORS = 3, SIZE = 128, CELLS_PER_BYTE = 16 };

#define CHECK "'check': {'width': 16, 'polynomial': '1021', 'preset': 'FFFF'}"
#define ADDRESS "'c7-0', 'h7-0', 's7-0', 'xxxxxx z1-0'"
#define LAYOUT(encoding, rate, gap_byte, sync, header, data, deleted)                                              \
  "{'format': 1, 'name': 'short', 'encoding': '" encoding "', 'bit-rate': '" rate "', 'rpm': 300, 'gap-byte': "    \
  "'" gap_byte "', 'index-gap': 40, 'sectors': {'count': 3, 'first': 1, 'size': 128, 'sizes': [128, 256]}, "       \
  "'header': {'sync': " sync ", 'gap': 11, 'forms': [{" header ADDRESS "]}], " CHECK "}, 'data': {'sync': " sync   \
  ", 'gap': 12, 'forms': [{" data "]}, {" deleted "], 'deleted': true}], " CHECK "}}"
#define FORM(cells) "'mark': {'cells': '" cells "'}, 'bytes': ["
#define MFM_LAYOUT(rate, cells)                                                                                    \
  LAYOUT ("MFM", rate, "4E", "12", FORM (cells) "'FE', ", FORM (cells) "'FB'", FORM (cells) "'F8'")

typedef struct {
  const char *layout;
  double rate, crystal;
} Format;

#define FM_LAYOUT LAYOUT ("FM", "250 kbit/s", "FF", "6", FORM ("F57E"), FORM ("F56F"), FORM ("F56A"))

static const Format fm = { FM_LAYOUT, 250e3, 8e6 };
static const Format floppy = { MFM_LAYOUT ("500 kbit/s", "4489 4489 4489"), 500e3, 8e6 };
static const Format hard = { MFM_LAYOUT ("5 Mbit/s", "4489"), 5e6, 5e6 };
static const Format fastest = { MFM_LAYOUT ("16 Mbit/s", "4489"), 16e6, 16e6 };
static const Format *const formats[] = { &fm, &floppy, &hard, NULL };

typedef struct {
  const Format *format;
  char *layout_text;
  Layout *layout;
  char text[SECTORS * SIZE + 1];
  GArray *image;
  Bench *bench;
  GPtrArray *sectors;
} Rig;

static void
rig_free (Rig *self)
{
  g_free (self->layout_text);
  layout_unref (self->layout);
  g_array_unref (self->image);
  bench_free (self->bench);
  g_clear_pointer (&self->sectors, g_ptr_array_unref);
  g_free (self);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Rig, rig_free)

static void
join (Bench *bench, const char *names, const char *cut)
{
  g_auto (GStrv) each = g_strsplit (names, " ", -1);

  for (char **name = each; *name != NULL; name++) {
    g_autofree char *pins = g_strdup_printf ("U1.%s CTL.%s", *name, *name);
    if (g_strcmp0 (*name, cut) != 0)
      bench_net (bench, *name, pins);
  }
}

/* The wire named `cut`, if any, is left out. */
static Rig *
rig_new (const Format *format, const char *cut)
{
  Rig *self = g_new0 (Rig, 1);
  Bench *bench = self->bench = bench_new ();

  self->format = format;
  self->layout_text = g_strdelimit (g_strdup (format->layout), "'", '"');
  self->layout = layout_open (self->layout_text, ".", NULL);
  for (int i = 0; i < SECTORS * SIZE; i++)
    self->text[i] = (char) (' ' + (i * 37 + i / SIZE) % 95);
  self->image = track_image_format (&(TrackSpec){ .layout = self->layout, .interleave = 1, .text = self->text });

  bench_part (bench, "U1", "am9581", NULL);
  bench_part (bench, "Y1", "crystal", "frequency=1MHz", NULL);
  bench_param (bench, "Y1", "frequency", "%.0f", format->crystal);
  bench_part (bench, "C1", "capacitor", "value=10nF", "initial=2.5V", NULL);
  bench_part (bench, "CTL", "disk-sequencer", NULL);
  bench_param (bench, "CTL", "layout", "%s", self->layout_text);
  bench_net (bench, "X1", "U1.X1 Y1.1");
  bench_net (bench, "X2", "U1.X2 Y1.2");
  bench_net (bench, "CFIL", "U1.CFIL C1.1");
  bench_net (bench, "GND", "C1.2");
  join (bench, "RD_REFCLK RDDATA AMF FDDAM AMC RG WG WTDATA WTCLK FAM0 FAM1 F_H PCEN_SD /SELEN DS0 DS1", cut);
  return self;
}

static SimTime
byte_time (const Rig *self, double bytes)
{
  return time_from_seconds (bytes * 8 / self->format->rate);
}

static void
run (Rig *self, SimTime until)
{
  bench_run (self->bench, until);
  bench_finish (self->bench);
  self->sectors = recording_sectors (simulation_recording (bench_simulation (self->bench)));
}

static void
play_cells (Rig *self, const GByteArray *cells)
{
  for (guint i = 1; i < cells->len; i++)
    if (cells->data[i] != 0)
      bench_pulse (self->bench, "U1.READ_DATA", byte_time (self, (double) i / CELLS_PER_BYTE),
                   byte_time (self, 0.025), LEVEL_HIGH);
  run (self, byte_time (self, (double) cells->len / CELLS_PER_BYTE));
}

static void
play (Rig *self)
{
  g_autoptr (GByteArray) cells = track_image_cells (self->layout, self->image, 0, NULL, NULL);

  play_cells (self, cells);
}

/* Where the track's nth field starts; headers are the even ones. */
static guint
field_at (const Rig *self, int number)
{
  const TrackByte *bytes = &g_array_index (self->image, TrackByte, 0);
  guint i = 1;

  while (bytes[i].mark_cells == 0 || bytes[i - 1].mark_cells != 0 || number-- > 0)
    i++;
  return i;
}

static TrackByte *
field_byte (const Rig *self, int number, guint offset)
{
  return &g_array_index (self->image, TrackByte, field_at (self, number) + offset);
}

/* Rewrites the check that follows a field's first `length` bytes. */
static void
mend_check (TrackByte *field, size_t length)
{
  guint8 bytes[4 * SIZE];

  for (size_t i = 0; i < length; i++)
    bytes[i] = field[i].value;
  field[length].value = (guint8) (crc_compute (&CRC_CCITT, bytes, length) >> 8);
  field[length + 1].value = (guint8) crc_compute (&CRC_CCITT, bytes, length);
}

/* Such as "1 good, 2 no-data". A payload that passes for good must be the right one. */
static void
assert_sectors (const Rig *self, const char *expected)
{
  g_autoptr (GString) found = g_string_new (NULL);

  for (guint i = 0; i < self->sectors->len; i++) {
    const Sector *sector = self->sectors->pdata[i];
    g_string_append_printf (found, "%s%d %s%s", i > 0 ? ", " : "", sector->address.number,
                            sector_status_name (sector->status), sector->deleted ? " deleted" : "");
    if (sector->data_ok)
      g_assert_cmpmem (g_bytes_get_data (sector->payload, NULL), g_bytes_get_size (sector->payload),
                       self->text + (sector->address.number - 1) * SIZE, sector->size);
  }
  if (expected != NULL)
    g_assert_cmpstr (found->str, ==, expected);
}

static void
assert_reported (Rig *self, const char *expected)
{
  g_autoptr (GPtrArray) all = recording_diagnostics (simulation_recording (bench_simulation (self->bench)));
  const char *first = all->len > 0 ? ((Diagnostic *) all->pdata[0])->message : NULL;

  if (expected == NULL)
    g_assert_cmpstr (first, ==, NULL);
  else
    assert_contains (first, expected);
}

static void
test_each_format_is_read_where_it_lies (void)
{
  for (const Format *const *format = formats; *format != NULL; format++) {
    g_autoptr (Rig) rig = rig_new (*format, NULL);
    play (rig);
    assert_sectors (rig, "1 good, 2 good, 3 good");
    assert_reported (rig, NULL);

    const Sector *second = rig->sectors->pdata[1];
    SimTime half_bit = byte_time (rig, 1. / 16);
    assert_between (second->time - byte_time (rig, field_at (rig, 2)), -half_bit, half_bit);
    assert_between (second->data_time - byte_time (rig, field_at (rig, 3)), -half_bit, half_bit);
    assert_between (second->end_time - byte_time (rig, field_at (rig, 3) + second->data_lead + SIZE + 2), -half_bit,
                    half_bit);
    g_assert_cmpint (second->furthest_cells, ==, *format == &fm ? 2 : 4);
    g_assert_cmpint (recording_bit_time (simulation_recording (bench_simulation (rig->bench))), ==, 2 * half_bit);
  }
}

static void
test_deleted_data_is_read_and_flagged (void)
{
  for (const Format *const *format = formats; *format != NULL; format++) {
    g_autoptr (Rig) rig = rig_new (*format, NULL);
    size_t lead = field_lead_length (&rig->layout->data.forms[1]);

    *field_byte (rig, 3, (guint) lead - 1) = (TrackByte){ 0xf8, *format == &fm ? 0xf56a : 0 };
    mend_check (field_byte (rig, 3, 0), lead + SIZE);
    play (rig);
    assert_sectors (rig, "1 good, 2 good deleted, 3 good");
  }
}

static void
test_size_code_sets_the_length (void)
{
  g_autoptr (Rig) rig = rig_new (&fm, NULL);
  TrackByte more[SIZE] = { 0 };

  for (int i = 0; i < SIZE; i++)
    more[i].value = (guint8) rig->text[SIZE + i];
  g_array_insert_vals (rig->image, field_at (rig, 1) + 1 + SIZE, more, SIZE);
  mend_check (field_byte (rig, 1, 0), 1 + 2 * SIZE);
  field_byte (rig, 0, 4)->value = 1;
  mend_check (field_byte (rig, 0, 0), 5);
  play (rig);
  assert_sectors (rig, "1 good, 2 good, 3 good");
  g_assert_cmpint (((Sector *) rig->sectors->pdata[0])->size, ==, 2 * SIZE);
}

static void
test_lost_mark_costs_only_its_own_sector (void)
{
  for (const Format *const *format = formats; *format != NULL; format++)
    for (int field = 2; field <= 3; field++) {
      g_autoptr (Rig) rig = rig_new (*format, NULL);
      for (TrackByte *byte = field_byte (rig, field, 0); byte->mark_cells != 0; byte++)
        byte->mark_cells = 0;
      play (rig);
      assert_sectors (rig, field == 2 ? "1 good, 3 good" : "1 good, 2 no-data, 3 good");
    }
}

/* In FM the next header passes unseen while the data mark is awaited. */
static void
test_header_with_no_data_field_never_takes_the_next_one (void)
{
  for (const Format *const *format = formats; *format != NULL; format++) {
    g_autoptr (Rig) rig = rig_new (*format, NULL);
    g_array_remove_range (rig->image, field_at (rig, 1), field_at (rig, 2) - field_at (rig, 1));
    play (rig);
    assert_sectors (rig, *format == &fm ? "1 no-data, 3 good" : "1 no-data, 2 good, 3 good");
  }
}

static void
test_capture_may_start_and_end_inside_a_field (void)
{
  for (const Format *const *format = formats; *format != NULL; format++) {
    g_autoptr (Rig) rig = rig_new (*format, NULL);
    g_array_set_size (rig->image, field_at (rig, 5) + 50);
    g_array_remove_range (rig->image, 0, field_at (rig, 1) + 50);
    play (rig);
    assert_sectors (rig, "2 good, 3 cut");
    assert_reported (rig, NULL);
  }
}

static void
test_damage_never_passes_for_good (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (9581);
  int good = 0, rounds = 30;

  for (int round = 0; round < rounds; round++) {
    g_autoptr (Rig) rig = rig_new (formats[round % 3], NULL);
    g_autoptr (GByteArray) cells = track_image_cells (rig->layout, rig->image, 0, NULL, NULL);
    for (int flaw = 0; flaw < 2; flaw++) {
      guint at = (guint) g_rand_int_range (random, 0, (int) cells->len - 64);
      if (round % 2 == flaw)
        cells->data[at] ^= 1;
      else if (round % 5 < 2)
        g_byte_array_remove_range (cells, at, (guint) g_rand_int_range (random, 1, 4));
      else
        memset (cells->data + at, 0, (size_t) g_rand_int_range (random, 4, 60));
    }
    play_cells (rig, cells);
    assert_sectors (rig, NULL);
    for (guint i = 0; i < rig->sectors->len; i++)
      good += ((Sector *) rig->sectors->pdata[i])->data_ok;
  }
  assert_between (good, rounds, 2 * rounds + 10);
}

static void
test_cut_wire_stops_the_reading (void)
{
  static const char *const wires[] = { "RD_REFCLK", "RDDATA", "AMF", "AMC", "RG", "FAM1", "/SELEN" };

  for (size_t i = 0; i < G_N_ELEMENTS (wires); i++) {
    g_autoptr (Rig) rig = rig_new (&fm, wires[i]);
    play (rig);
    for (guint j = 0; j < rig->sectors->len; j++)
      g_assert_false (((Sector *) rig->sectors->pdata[j])->data_ok);
    if (i < 2)
      assert_reported (rig, wires[i]);
  }
}

enum { REVOLUTION_BYTES = 700 };

/* A blank drive 2. A floppy's head takes 5 ms to load. */
static void
add_drive (Rig *self, const char *commands)
{
  Bench *bench = self->bench;
  bool is_floppy = self->format->rate < 1e6;

  bench_part (bench, "D", is_floppy ? "floppy-drive" : "drive", "jitter=0s", "pw50=0s", "pulse-width=20ns", NULL);
  bench_param (bench, "D", "rpm", "%.0f", 60 / time_to_seconds (byte_time (self, REVOLUTION_BYTES)));
  bench_param (bench, "CTL", "commands", "select 2, %s", commands);
  bench_net (bench, "READ", "D.RDATA U1.READ_DATA");
  bench_net (bench, "WRITE", "D.WDATA U1.WRITE_DATA");
  bench_net (bench, "WG", "D.WGATE");
  bench_net (bench, "INDEX", "D.INDEX CTL.INDEX");
  if (!is_floppy)
    return;
  bench_param (bench, "D", "settle-time", "4ms");
  bench_part (bench, "R2", "resistor", "value=10k", NULL);
  bench_part (bench, "C2", "capacitor", "value=470nF", NULL);
  bench_net (bench, "HDLDDLY", "U1.HDLDDLY R2.2 C2.1");
  bench_net (bench, "VCC", "R2.1 U1./DACK0 U1./DACK1 U1./DACK3");
  bench_net (bench, "GND", "C2.2");
  bench_net (bench, "/SEL", "U1./SEL2 D./SEL");
  bench_net (bench, "/DACK", "U1./DACK2 D./DACK");
  bench_net (bench, "/READY", "U1./READY D./READY");
  bench_net (bench, "/FAULT", "U1./FAULT D./FAULT");
  bench_net (bench, "LOAD", "U1.HDLDOUT D.HDLD");
  join (bench, "HDLD SEEKCOMP /DREADY FLTOUT", NULL);
}

static void
run_revolutions (Rig *self, double count)
{
  run (self, byte_time (self, count * REVOLUTION_BYTES));
}

static void
test_written_sector_comes_back_in_each_format (void)
{
  for (const Format *const *format = (const Format *const[]){ &fm, &floppy, &hard, &fastest, NULL };
       *format != NULL; format++) {
    g_autoptr (Rig) rig = rig_new (*format, NULL);
    add_drive (rig, "format, write, scan");
    bench_corner (rig->bench, CORNER_MAX);
    bench_param (rig->bench, "CTL", "sector", "2");
    bench_param (rig->bench, "CTL", "text", "%.*s", SIZE, rig->text + SIZE);
    memset (rig->text, 0, SIZE);
    memset (rig->text + 2 * SIZE, 0, SIZE);
    run_revolutions (rig, 4.5);
    assert_reported (rig, NULL);
    assert_sectors (rig, "1 good, 2 good, 3 good");
  }
}

static void
test_clock_that_starts_far_too_slow_is_measured_again (void)
{
  g_autoptr (Rig) writing = rig_new (&hard, NULL);
  g_autoptr (Rig) reading = rig_new (&hard, NULL);

  add_drive (writing, "index, index, format, scan");
  bench_param (writing->bench, "C1", "initial", "0V");
  memset (writing->text, 0, sizeof writing->text);
  run_revolutions (writing, 5.1);
  assert_sectors (writing, "1 good, 2 good, 3 good");

  bench_param (reading->bench, "C1", "initial", "0V");
  play (reading);
  assert_between (recording_bit_time (simulation_recording (bench_simulation (reading->bench))), NS (198),
                  NS (202));
}

/* Whether WRITE_DATA has these cells anywhere. */
static bool
has_written (Rig *self, const char *cells)
{
  const GArray *edges = bench_edges (self->bench, "WRITE", LEVEL_HIGH, 0, TIME_NEVER - 1);
  g_autoptr (GString) written = g_string_new (NULL);
  SimTime cell = byte_time (self, 1. / CELLS_PER_BYTE);

  for (guint i = 1; i < edges->len; i++) {
    SimTime interval = g_array_index (edges, SimTime, i) - g_array_index (edges, SimTime, i - 1);
    g_string_append_printf (written, "%0*d", (int) ((interval + cell / 2) / cell), 1);
  }
  return strstr (written->str, cells) != NULL;
}

static void
test_floppy_is_formatted_with_an_index_mark (void)
{
  g_autoptr (Rig) single = rig_new (&fm, NULL);
  g_autoptr (Rig) twice = rig_new (&floppy, NULL);

  add_drive (single, "format");
  add_drive (twice, "format");
  run_revolutions (single, 1.2);
  run_revolutions (twice, 1.2);
  /* The end of the sync field, then F77A; or 5224 three times and FC. */
  g_assert_true (has_written (single, "10101010"
                                      "1111011101111010"
                                      "11111111"));
  g_assert_true (has_written (twice, "10101010"
                                     "010100100010010001010010001001000101001000100100"
                                     "0101010101010010"));
}

static void
test_nothing_starts_until_the_head_is_loaded_and_the_drive_ready (void)
{
  static const struct {
    const char *spin_up;
    double start;
  } cases[] = { { "0", 5.17e-3 }, { "8ms", 8e-3 } };

  for (size_t i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_autoptr (Rig) rig = rig_new (&floppy, NULL);
    add_drive (rig, "read");
    bench_param (rig->bench, "D", "spin-up", "%s", cases[i].spin_up);
    run (rig, MS (9));
    assert_between (time_to_seconds (bench_next (rig->bench, "RG", LEVEL_HIGH, 0)) - cases[i].start, 0, 50e-6);
    assert_reported (rig, NULL);
  }
}

static void
test_failed_command_says_why (void)
{
  static const struct {
    const char *cut, *commands, *id, *param, *value, *message;
  } cases[] = {
    { NULL, "format", "D", "spin-up", "1s", "waited for drive 2" },
    { NULL, "format", "CTL", "sectors", "4", "The index came after" },
    { NULL, "write", "CTL", "sector", "9", "No header has" },
    { "AMF", "format", "CTL", "sector", "1", "AMF did not answer" },
  };

  for (size_t i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_autoptr (Rig) rig = rig_new (&floppy, cases[i].cut);
    add_drive (rig, cases[i].commands);
    bench_param (rig->bench, cases[i].id, cases[i].param, "%s", cases[i].value);
    run_revolutions (rig, 3.1);
    assert_reported (rig, cases[i].message);
    g_assert_cmpint (bench_level (rig->bench, "WG", byte_time (rig, 3 * REVOLUTION_BYTES)), ==, LEVEL_LOW);
  }
}

static void
test_fault_drops_the_gate_and_the_drives_commands (void)
{
  g_autoptr (Rig) rig = rig_new (&floppy, NULL);

  add_drive (rig, "format, format, select 2, read");
  bench_param (rig->bench, "D", "write-protect", "yes");
  run_revolutions (rig, 1.2);

  SimTime start = bench_next (rig->bench, "WG", LEVEL_HIGH, 0);
  g_assert_nonnull (bench_report (rig->bench, DIAGNOSTIC_FORBIDDEN, "CTL.FLTOUT"));
  assert_between (bench_next (rig->bench, "WG", LEVEL_LOW, start) - start, 0, NS (200));
  assert_between (bench_next (rig->bench, "/SELEN", LEVEL_HIGH, start) - start, 0, NS (200));
}

int
main (int argc, char **argv)
{
  test_init (&argc, &argv);
  ADD_TEST ("sequencer", test_each_format_is_read_where_it_lies);
  ADD_TEST ("sequencer", test_deleted_data_is_read_and_flagged);
  ADD_TEST ("sequencer", test_size_code_sets_the_length);
  ADD_TEST ("sequencer", test_lost_mark_costs_only_its_own_sector);
  ADD_TEST ("sequencer", test_header_with_no_data_field_never_takes_the_next_one);
  ADD_TEST ("sequencer", test_capture_may_start_and_end_inside_a_field);
  ADD_TEST ("sequencer", test_damage_never_passes_for_good);
  ADD_TEST ("sequencer", test_cut_wire_stops_the_reading);
  ADD_TEST ("sequencer", test_written_sector_comes_back_in_each_format);
  ADD_TEST ("sequencer", test_clock_that_starts_far_too_slow_is_measured_again);
  ADD_TEST ("sequencer", test_floppy_is_formatted_with_an_index_mark);
  ADD_TEST ("sequencer", test_nothing_starts_until_the_head_is_loaded_and_the_drive_ready);
  ADD_TEST ("sequencer", test_failed_command_says_why);
  ADD_TEST ("sequencer", test_fault_drops_the_gate_and_the_drives_commands);
  return g_test_run ();
}
