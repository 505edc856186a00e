/* The Am9581's sync and mark detectors and its decoder, against its data sheet. */
#include "support/am9581-rig.h"

/* F8 and two bytes that hold no sync field. */
#define FIELD "111110000100111010010010"

static guint
marks_found (Bench *bench)
{
  return rises_between (bench, "AMF", 0, TIME_LONGEST);
}

static Bench *
read_field (const Mark *written, int fam)
{
  Bench *bench = dds_board (usual_rates[written->medium], DDS_STANDARD);
  g_autoptr (GString) cells = cells_of_field (written, FIELD);

  dds_set_fam (bench, 0, fam);
  dds_read_cells (bench, usual_rates[written->medium], cells);
  return bench;
}

/* Three fields: AMC is high for the first two, and is raised again for the last or not. RG may stay high. */
static void
test_amf_answers_each_request (void)
{
  for (int i = 0; i < 12; i++) {
    Recorded recorded = usual_rates[i / 4];
    bool asks_again = i & 1, drops_rg = i & 2;
    g_autoptr (Bench) bench = dds_board (recorded, DDS_STANDARD);
    g_autoptr (GString) cells = cells_of_field (id_mark (recorded.medium), FIELD);
    SimTime bit = recorded.bit, field = (SimTime) cells->len * bit / 2, dropped = READY_AT + 2 * field;
    g_autofree char *one = g_strdup (cells->str);

    g_string_append_printf (cells, "%s%s", one, one);
    bench_set (bench, "AMC", dropped, LEVEL_LOW);
    if (drops_rg)
      bench_pulse (bench, "RG", dropped + bit, 3 * bit, LEVEL_LOW);
    bench_set (bench, "AMC", dropped + 4 * bit, level_of (asks_again));
    dds_read_cells (bench, recorded, cells);
    g_assert_cmpuint (marks_found (bench), ==, asks_again ? 2 : 1);
    SimTime found = bench_next (bench, "AMF", LEVEL_HIGH, 0);
    g_assert_cmpint (found, <, READY_AT + field);
    assert_delay (bench_next (bench, "AMF", LEVEL_LOW, found) - dropped, 25);
  }
}

/* At how many of eight phases a field reads that has `lead` and then `count` sync pulses. */
static int
phases_that_read (Medium medium, const char *lead, int count)
{
  const Mark *mark = id_mark (medium);
  Recorded recorded = usual_rates[medium];
  g_autoptr (GString) cells = cells_of_field (mark, FIELD);
  int good = 0;

  g_string_erase (cells, 0, 2 * (48 - count));
  g_string_prepend (cells, lead);
  for (int phase = 0; phase < 8; phase++) {
    g_autoptr (Bench) bench = dds_board (recorded, DDS_STANDARD);
    g_autoptr (GArray) pulses = pulses_of (cells, recorded, READY_AT + (17 + 2 * phase) * recorded.bit / 16, 0);
    dds_read (bench, recorded, pulses);
    g_assert_cmpuint (marks_found (bench), ==, dds_gave (bench, FIELD));
    good += dds_gave (bench, FIELD);
  }
  return good;
}

static void
test_either_polarity_reads (void)
{
  for (Medium medium = FM_FLOPPY; medium <= HARD_DISK; medium++)
    g_assert_cmpint (phases_that_read (medium, "", 9), ==, 8);
}

/* A pulse that flips the windows may not count, so eight are enough only where they start right. */
static void
test_sync_needs_eight_pulses (void)
{
  static const char not_sync[] = "100100100100100100100100100100";

  for (Medium medium = MFM_FLOPPY; medium <= HARD_DISK; medium++) {
    g_assert_cmpint (phases_that_read (medium, "", 7), ==, 0);
    g_assert_cmpint (phases_that_read (medium, "", 8), >=, 4);
    g_assert_cmpint (phases_that_read (medium, not_sync, 7), ==, 0);
    g_assert_cmpint (phases_that_read (medium, not_sync, 9), ==, 8);
    /* An empty clock window ends the run. */
    g_assert_cmpint (phases_that_read (medium, "10001000100010001000100010001000", 7), ==, 0);
  }
}

/* Only the field that follows `cells` may be found. */
static void
assert_finds_only_the_next_field (GString *cells, Medium medium)
{
  Recorded recorded = usual_rates[medium];
  g_autoptr (Bench) bench = dds_board (recorded, DDS_STANDARD);
  g_autoptr (GString) field = cells_of_field (id_mark (medium), FIELD);

  cells_add_bytes (cells, medium, 0, 1);
  SimTime start = READY_AT + (SimTime) cells->len * recorded.bit / 2;
  g_string_append (cells, field->str);
  dds_read_cells (bench, recorded, cells);
  g_assert_cmpint (bench_next (bench, "AMF", LEVEL_HIGH, 0), >, start + 48 * recorded.bit);
  g_assert_true (dds_gave (bench, FIELD));
}

/* A single bit before the mark puts its last cell just past the time-out. */
static void
test_late_mark_is_ignored (void)
{
  static const char *const between[] = { "10010010", "1", "10" };

  for (Medium medium = FM_FLOPPY; medium <= HARD_DISK; medium++)
    for (size_t i = 0; i < G_N_ELEMENTS (between); i++) {
      g_autoptr (GString) cells = g_string_new (NULL);
      cells_add_bytes (cells, medium, 0, 6);
      cells_add_bits (cells, medium, between[i]);
      cells_add_words (cells, id_mark (medium)->cells, id_mark (medium)->bytes);
      cells_add_bytes (cells, medium, 0x4E, 2);
      assert_finds_only_the_next_field (cells, medium);
    }
}

static void
test_ones_do_not_hang_the_search (void)
{
  for (Medium medium = FM_FLOPPY; medium <= HARD_DISK; medium++) {
    g_autoptr (GString) cells = g_string_new (NULL);
    cells_add_bytes (cells, medium, 0xFF, 12);
    assert_finds_only_the_next_field (cells, medium);
  }
}

/* Asking for FM's data mark finds the deleted one too, which FDDAM tells apart. */
static void
test_only_the_selected_mark_is_found (void)
{
  for (int written = 0; written < N_MARKS; written++)
    for (int selected = 0; selected < N_MARKS; selected++) {
      if (table_1_marks[written].medium != table_1_marks[selected].medium)
        continue;
      bool wanted = written == selected || (written == FM_DELETED && selected == FM_DATA);
      g_autoptr (Bench) bench = read_field (&table_1_marks[written], table_1_marks[selected].fam);
      g_assert_cmpuint (marks_found (bench), ==, wanted);
      g_assert_cmpint (dds_gave (bench, FIELD), ==, wanted);
    }
}

static void
test_near_marks_are_not_found (void)
{
  static const Mark near[] = {
    { HARD_DISK, 0, 0x44A9, 1 },  { HARD_DISK, 0, 0x5224, 1 },  { MFM_FLOPPY, 2, 0x44A9, 3 },
    { MFM_FLOPPY, 2, 0x4489, 1 }, { MFM_FLOPPY, 2, 0x4489, 2 }, { MFM_FLOPPY, 0, 0x52A4, 3 },
    { MFM_FLOPPY, 0, 0x5224, 2 }, { FM_FLOPPY, 0, 0xFFFA, 1 },  { FM_FLOPPY, 1, 0xFFFE, 1 },
    { FM_FLOPPY, 2, 0xFFEF, 1 },  { FM_FLOPPY, 3, 0xFFEA, 1 },
  };

  for (size_t i = 0; i < G_N_ELEMENTS (near); i++) {
    g_autoptr (Bench) bench = read_field (&near[i], near[i].fam);
    g_assert_cmpuint (marks_found (bench), ==, 0);
  }
}

/* Each of the mark's cells in turn is wrong. */
static void
test_every_cell_of_a_mark_counts (void)
{
  for (Medium medium = FM_FLOPPY; medium <= HARD_DISK; medium++)
    for (int cell = 1; cell < 16 * id_mark (medium)->bytes; cell++) {
      g_autoptr (Bench) bench = dds_board (usual_rates[medium], DDS_STANDARD);
      g_autoptr (GString) cells = cells_of_field (id_mark (medium), "");
      cells->str[96 + cell] ^= 1;
      dds_read_cells (bench, usual_rates[medium], cells);
      g_assert_cmpuint (marks_found (bench), ==, 0);
    }
}

static void
test_deleted_mark_is_flagged (void)
{
  for (int fam = 2; fam <= 3; fam++) {
    g_autoptr (Bench) bench = read_field (&table_1_marks[FM_DELETED], fam);
    SimTime found = bench_next (bench, "AMF", LEVEL_HIGH, 0);
    assert_steady (bench, "FDDAM", LEVEL_LOW, US (1), found - US (4));
    assert_steady (bench, "FDDAM", LEVEL_HIGH, found + NS (10), found + US (4));
  }
}

static void
test_other_marks_are_not_flagged (void)
{
  for (int i = 0; i < N_MARKS; i++)
    if (i != FM_DELETED) {
      g_autoptr (Bench) bench = read_field (&table_1_marks[i], table_1_marks[i].fam);
      g_assert_cmpuint (marks_found (bench), ==, 1);
      assert_steady (bench, "FDDAM", LEVEL_LOW, US (1), TIME_LONGEST);
    }
}

/* A deleted field that is asked for, one that is not, and then a plain one. */
static void
test_flag_needs_a_request (void)
{
  g_autoptr (Bench) bench = dds_board (FM_250K, DDS_STANDARD);
  g_autoptr (GString) deleted = cells_of_field (&table_1_marks[FM_DELETED], FIELD);
  g_autoptr (GString) cells = cells_of_field (&table_1_marks[FM_DATA], FIELD);
  SimTime field = (SimTime) deleted->len * US (2);

  for (int i = 1; i <= 2; i++) {
    g_string_prepend (cells, deleted->str);
    bench_pulse (bench, "RG", READY_AT + i * field, US (12), LEVEL_LOW);
  }
  dds_set_fam (bench, 0, 2);
  bench_pulse (bench, "AMC", READY_AT + field, field + US (12), LEVEL_LOW);
  dds_read_cells (bench, FM_250K, cells);
  g_assert_cmpuint (marks_found (bench), ==, 2);
  g_assert_cmpuint (rises_between (bench, "FDDAM", 0, READY_AT + field), ==, 1);
  assert_steady (bench, "FDDAM", LEVEL_LOW, READY_AT + field + US (12), TIME_LONGEST);
}

/* Moves each pulse away from its nearer neighbour. */
static void
shift_peaks (GArray *pulses, SimTime shift)
{
  g_autoptr (GArray) plain = g_array_copy (pulses);

  for (guint i = 1; i + 1 < plain->len; i++) {
    SimTime room = time_at (plain, i + 1) - 2 * time_at (plain, i) + time_at (plain, i - 1);
    g_array_index (pulses, SimTime, i) += room > shift ? shift : room < -shift ? -shift : 0;
  }
}

static void
test_sector_is_decoded (void)
{
  static const int percents[] = { 0, 10, 15 };

  for (Medium medium = FM_FLOPPY; medium <= HARD_DISK; medium++)
    for (guint shifted = 0; shifted < 3; shifted++) {
      Recorded recorded = usual_rates[medium];
      g_autoptr (Bench) bench = dds_board (recorded, DDS_STANDARD);
      g_autoptr (GString) bits = bits_random (28 + shifted, 512);
      g_autoptr (GString) cells = cells_of_field (id_mark (medium), bits->str);
      g_autoptr (GArray) pulses = pulses_of (cells, recorded, READY_AT + recorded.bit / 3, 0.01);
      shift_peaks (pulses, recorded.bit * percents[shifted] / 100);
      dds_read (bench, recorded, pulses);
      g_assert_true (dds_gave (bench, bits->str));
      g_assert_cmpuint (bench_reports (bench, NULL), ==, 0);
    }
}

/* The disk slows steadily from 3% fast to 3% slow. */
static void
test_drifting_sector_is_decoded (void)
{
  g_autoptr (Bench) bench = dds_board (HARD_5M, DDS_STANDARD);
  g_autoptr (GString) bits = bits_random (29, 128);
  g_autoptr (GString) cells = cells_of_field (id_mark (HARD_DISK), bits->str);
  g_autoptr (GArray) pulses = pulses_of (cells, HARD_5M, READY_AT + NS (70), 0.03);
  double length = (double) (last_time (pulses) - READY_AT);

  for (guint i = 0; i < pulses->len; i++)
    g_array_index (pulses, SimTime, i) +=
      llround (0.03 * pow ((double) (time_at (pulses, i) - READY_AT), 2) / length);
  dds_read (bench, HARD_5M, pulses);
  g_assert_true (dds_gave (bench, bits->str));
}

static void
test_only_leading_edges_count (void)
{
  g_autoptr (Bench) bench = dds_board (HARD_5M, DDS_STANDARD);
  g_autoptr (GString) bits = bits_random (47, 32);
  g_autoptr (GString) cells = cells_of_field (id_mark (HARD_DISK), bits->str);
  g_autoptr (GArray) pulses = pulses_of (cells, HARD_5M, READY_AT + NS (70), 0);

  for (guint i = 0; i < pulses->len; i++)
    bench_pulse (bench, "U.READ_DATA", time_at (pulses, i), i % 3 == 0 ? NS (150) : NS (25), LEVEL_HIGH);
  bench_set (bench, "RG", READY_AT, LEVEL_HIGH);
  bench_set (bench, "AMC", READY_AT, LEVEL_HIGH);
  bench_run (bench, last_time (pulses));
  g_assert_true (dds_gave (bench, bits->str));
}

/* The dump starts with the first bit of what should have been the mark. */
static void
test_dump_modes (void)
{
  for (Medium medium = MFM_FLOPPY; medium <= HARD_DISK; medium++)
    for (int fam = 1; fam <= 3; fam += 2) {
      const Mark corrupt = { medium, fam, 0x4889, 1 };
      Recorded recorded = usual_rates[medium];
      g_autoptr (Bench) bench = dds_board (recorded, DDS_STANDARD);
      g_autoptr (GString) bits = bits_random (30, 32);
      g_autoptr (GString) cells = cells_of_field (&corrupt, bits->str);
      g_autoptr (GString) wanted = g_string_new (NULL);
      for (size_t cell = fam == 1 ? 97 : 96; cell < cells->len - 32; cell += 2)
        g_string_append_c (wanted, cells->str[cell]);
      dds_set_fam (bench, 0, fam);
      dds_read_cells (bench, recorded, cells);
      g_assert_cmpuint (marks_found (bench), ==, 1);
      SimTime sync_end = READY_AT + (2 + 48) * recorded.bit;
      assert_between (bench_next (bench, "AMF", LEVEL_HIGH, 0) - sync_end, 0, 3 * (double) recorded.bit);
      g_assert_true (dds_gave (bench, wanted->str));
    }
}

/* The code is followed by MFM's sync and mark, which must mean nothing here. */
static void
test_rll_code_passes_through (void)
{
  for (int percent = -3; percent <= 3; percent += 3) {
    g_autoptr (Bench) bench = dds_board (RLL_5M, DDS_STANDARD);
    g_autoptr (GString) bits = bits_random (31, 256);
    g_autoptr (GString) cells = g_string_new (NULL);
    for (int i = 0; i < 20; i++)
      cells_add_bits (cells, RLL_DISK, "010");
    size_t preamble = cells->len;
    cells_add_bits (cells, RLL_DISK, bits->str);
    g_autofree char *code = g_strdup (cells->str + preamble);
    cells_add_start (cells, id_mark (HARD_DISK));
    cells_add_bytes (cells, HARD_DISK, 0x4E, 2);
    g_autoptr (GArray) pulses = pulses_of (cells, RLL_5M, READY_AT + NS (130), percent / 100.0);
    dds_read (bench, RLL_5M, pulses);

    g_autoptr (GString) given = dds_sample (bench, "FDDAM", READY_AT);
    g_assert_nonnull (strstr (given->str, code));
    const GArray *rises = bench_edges (bench, "RD_REFCLK", LEVEL_HIGH, READY_AT, TIME_LONGEST);
    g_assert_cmpuint (rises->len, >, strlen (code));
    for (guint i = 1; i < rises->len; i++)
      assert_near (time_at (rises, i) - time_at (rises, i - 1), NS (100), 100);
    assert_steady (bench, "AMF", LEVEL_LOW, US (1), TIME_LONGEST);
    g_assert_cmpuint (bench_reports (bench, NULL), ==, 0);
  }
}

/* Writes a field with one chip and reads it with another. Gives whether either reported the rate. */
static bool
round_trip_is_reported (Recorded recorded, int bytes)
{
  g_autoptr (Bench) writer = dds_board (recorded, DDS_STANDARD);
  g_autoptr (Bench) reader = dds_board (recorded, DDS_STANDARD);
  g_autoptr (GString) bits = bits_random (32, bytes);
  g_autoptr (GString) script = g_string_new (NULL);

  bits_add_bytes (script, 0, 6);
  script_add_mark (script, id_mark (recorded.medium));
  g_string_append (script, bits->str);
  bits_add_bytes (script, 0x4E, 2);
  dds_read (reader, recorded, dds_write (writer, recorded, READY_AT + 2 * recorded.bit, script->str));
  if (bench_reports (writer, NULL) + bench_reports (reader, NULL) == 0) {
    g_assert_true (dds_gave (reader, bits->str));
    return false;
  }
  g_assert_nonnull (bench_report (writer, DIAGNOSTIC_RATE, NULL));
  g_assert_nonnull (bench_report (reader, DIAGNOSTIC_RATE, NULL));
  return true;
}

static void
test_rate_range (void)
{
  static const SimTime slowest[] = { [FM_FLOPPY] = US (8), [MFM_FLOPPY] = US (4), [HARD_DISK] = NS (250) };

  for (Medium medium = FM_FLOPPY; medium <= HARD_DISK; medium++) {
    SimTime longest = slowest[medium], shortest = longest / 4;
    g_assert_false (round_trip_is_reported ((Recorded){ medium, longest }, 128));
    g_assert_false (round_trip_is_reported ((Recorded){ medium, shortest }, 128));
    g_assert_true (round_trip_is_reported ((Recorded){ medium, longest + longest / 100 }, 1));
    g_assert_true (round_trip_is_reported ((Recorded){ medium, shortest - shortest / 100 }, 1));
  }
}

static void
assert_follows_the_clock (Bench *bench, const char *output, Level level, int ns)
{
  const GArray *edges = bench_edges (bench, output, level, READY_AT, TIME_LONGEST);

  g_assert_cmpuint (edges->len, >, 0);
  for (guint i = 0; i < edges->len; i++) {
    SimTime edge = time_at (edges, i);
    assert_delay (edge - last_time (bench_edges (bench, "RD_REFCLK", LEVEL_HIGH, edge - US (8), edge)), ns);
  }
}

static void
test_read_delays (void)
{
  static const int marks[] = { FM_DELETED, MFM_A1, HARD_A1 };

  for (size_t i = 0; i < G_N_ELEMENTS (marks); i++) {
    g_autoptr (Bench) bench = read_field (&table_1_marks[marks[i]], table_1_marks[marks[i]].fam);
    assert_follows_the_clock (bench, "AMF", LEVEL_HIGH, 10);
    assert_follows_the_clock (bench, "RDDATA", LEVEL_HIGH, 15);
    assert_follows_the_clock (bench, "RDDATA", LEVEL_LOW, 15);
    if (marks[i] == FM_DELETED)
      assert_follows_the_clock (bench, "FDDAM", LEVEL_HIGH, 15);
  }
}

int
main (int argc, char **argv)
{
  test_init (&argc, &argv);
  ADD_TEST ("am9581/AM-17+AM-33", test_amf_answers_each_request);
  ADD_TEST ("am9581/AM-24", test_either_polarity_reads);
  ADD_TEST ("am9581/AM-24", test_sync_needs_eight_pulses);
  ADD_TEST ("am9581/AM-25", test_late_mark_is_ignored);
  ADD_TEST ("am9581/AM-25", test_ones_do_not_hang_the_search);
  ADD_TEST ("am9581/AM-26", test_only_the_selected_mark_is_found);
  ADD_TEST ("am9581/AM-26", test_near_marks_are_not_found);
  ADD_TEST ("am9581/AM-26", test_every_cell_of_a_mark_counts);
  ADD_TEST ("am9581/AM-27", test_deleted_mark_is_flagged);
  ADD_TEST ("am9581/AM-27", test_other_marks_are_not_flagged);
  ADD_TEST ("am9581/AM-27", test_flag_needs_a_request);
  ADD_TEST ("am9581/AM-28", test_sector_is_decoded);
  ADD_TEST ("am9581/AM-28", test_drifting_sector_is_decoded);
  ADD_TEST ("am9581/AM-28", test_only_leading_edges_count);
  ADD_TEST ("am9581/AM-30", test_dump_modes);
  ADD_TEST ("am9581/AM-31", test_rll_code_passes_through);
  ADD_TEST ("am9581/AM-32", test_rate_range);
  ADD_TEST ("am9581/AM-33", test_read_delays);
  return g_test_run ();
}
