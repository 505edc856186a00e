/* One made-up track, with a different fault planted in most of its sectors, is read through the shipped board. */
#include "coding/field.h"
#include "coding/mfm.h"
#include "coding/track-image.h"
#include "lab/examples.h"
#include "lab/read.h"
#include "lab/run.h"
#include "lab/survey.h"
#include "support/support.h"

#define CELL NS (100)
#define BYTE (16 * CELL)

enum { SECTOR_SIZE = 512, N_SECTORS = 17, DATA_LEAD = 2, FAULTY_BYTE = 200 };

/* Sector numbers. */
enum {
  SOUND = 1,
  DATA_SYNC_ERASED,
  DATA_MARK_CLOCKED,
  DATA_MARK_CHANGED,
  SPEED_STEP,
  PULSE_JUST_OUTSIDE,
  DROPOUT,
  BYTE_CHANGED,
  PULSE_A_CELL_LATE,
  PULSE_LEGALLY_OUTSIDE,
  HEADER_CHANGED,
  PULSE_NEARLY_OUTSIDE,
  HEADER_MARK_CLOCKED,
  HEADER_SYNC_ERASED = 15,
};

typedef struct {
  guint header[N_SECTORS + 1], data[N_SECTORS + 1]; /* the bytes at which the marks lie */
  SimTime moved[N_SECTORS + 1];                     /* where a pulse was moved to */
  Survey *survey;
  GPtrArray *lean_sectors; /* of a run that records no probe */
} Track;

static Track track;

static SimTime
fault_time (int number)
{
  return (track.data[number] + DATA_LEAD + FAULTY_BYTE) * BYTE;
}

/* Pulses are 4 cells apart in 55, and 3 in 24 92 49, where one can move by a cell and still keep the rules. */
static GArray *
make_image (const Layout *layout)
{
  g_autofree char *text = g_strnfill ((gsize) N_SECTORS * SECTOR_SIZE, 0x55);

  for (int i = 0; i < SECTOR_SIZE; i++)
    text[(PULSE_LEGALLY_OUTSIDE - 1) * SECTOR_SIZE + i] = "\x24\x92\x49"[i % 3];

  GArray *image = track_image_format (&(TrackSpec){ layout, .interleave = 1, .text = text });
  TrackByte *bytes = &g_array_index (image, TrackByte, 0);
  for (guint i = 0, n_marks = 0; i < image->len; i++)
    if (bytes[i].mark_cells != 0) {
      (n_marks % 2 == 0 ? track.header : track.data)[n_marks / 2 + 1] = i;
      n_marks++;
    }
  bytes[track.data[DATA_MARK_CLOCKED]].mark_cells = bytes[track.header[HEADER_MARK_CLOCKED]].mark_cells = 0;
  bytes[track.data[DATA_MARK_CHANGED] + 1].value = 0x55;
  bytes[track.data[BYTE_CHANGED] + DATA_LEAD + FAULTY_BYTE].value = 0x42;
  bytes[track.header[HEADER_CHANGED] + 2].value = 0x55;
  return image;
}

static bool
is_erased (SimTime time)
{
  SimTime data = track.data[DATA_SYNC_ERASED] * BYTE, header = track.header[HEADER_SYNC_ERASED] * BYTE;

  return (time > data - 14 * BYTE && time < data) || (time > header - 14 * BYTE && time < header)
         || (time > fault_time (DROPOUT) && time < fault_time (DROPOUT) + US (3));
}

static SimTime
displace (SimTime time, bool is_data_cell)
{
  static const SimTime shifts[N_SECTORS + 1] = { [PULSE_JUST_OUTSIDE] = NS (55),
                                                 [PULSE_A_CELL_LATE] = CELL,
                                                 [PULSE_LEGALLY_OUTSIDE] = NS (55),
                                                 [PULSE_NEARLY_OUTSIDE] = NS (45) };

  for (int number = 1; number <= N_SECTORS; number++)
    if (shifts[number] != 0 && track.moved[number] == 0 && time > fault_time (number) && is_data_cell)
      return track.moved[number] = time + shifts[number];
  if (time > fault_time (SPEED_STEP) && time < fault_time (SPEED_STEP) + 8 * BYTE)
    return time - (time - fault_time (SPEED_STEP)) / 20;
  return time;
}

static char *
write_capture (const GArray *image)
{
  g_autoptr (GString) vcd =
    g_string_new ("$timescale 1ps $end $var wire 1 ! READ $end $enddefinitions $end #0 0!\n");
  guint cells = 0;

  for (guint cell = 0; cell < image->len * 16; cell++) {
    const TrackByte *byte = &g_array_index (image, TrackByte, cell / 16);
    SimTime time = cell * CELL + CELL / 2;
    if (cell % 16 == 0)
      cells = byte->mark_cells != 0 ? byte->mark_cells : mfm_encode (byte->value, cells & 1);
    if ((cells >> (15 - cell % 16) & 1) == 0 || is_erased (time))
      continue;
    time = displace (time, cell % 2 == 1);
    g_string_append_printf (vcd, "#%" G_GINT64_FORMAT " 1!\n#%" G_GINT64_FORMAT " 0!\n", time, time + NS (30));
  }
  return scratch_file ("track.vcd", vcd->str, -1);
}

static Recording *
simulate (const Document *document, RunOptions options)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (Run) run = run_new (document, &options, NULL, &error);

  g_assert_no_error (error);
  run_execute (run, NULL);
  return recording_ref (run_recording (run));
}

static Survey *
survey_of (Recording *recording)
{
  g_autoptr (GPtrArray) sectors = recording_sectors (recording);
  Survey *survey = survey_new (recording);

  survey_update (survey, sectors);
  return survey;
}

static const Survey *
surveyed (void)
{
  if (track.survey != NULL)
    return track.survey;

  g_autoptr (Layout) layout = layout_open ("wd", NULL, NULL);
  g_autoptr (GArray) image = make_image (layout);
  g_autofree char *path = write_capture (image);
  g_autoptr (CaptureCache) captures = capture_cache_new ();
  g_autoptr (ReadPlan) plan =
    read_plan_new (path, &(ReadOptions){ { .channel = "READ", .layout = "wd" }, .captures = captures }, NULL, NULL);
  /* Or the smallest faults would be corrected, and have no finding. */
  doc_part_set_param (document_find_part (plan->board, "CTL"), "ecc", "no");

  g_autoptr (Recording) full = simulate (plan->board, (RunOptions){ RECORD_ALL, .captures = captures });
  g_autoptr (Recording) lean = simulate (
    plan->board, (RunOptions){ RECORD_SECTORS, track.header[BYTE_CHANGED + 1] * BYTE, .captures = captures });

  track.survey = survey_of (full);
  track.lean_sectors = recording_sectors (lean);
  g_autoptr (Tally) tally = tally_new (track.survey->sectors, layout, plan->capture->duration);
  survey_add_missing (track.survey, tally);
  return track.survey;
}

static const SurveyEntry *
entry_for (int number)
{
  const Survey *survey = surveyed ();

  for (guint i = 0; i < survey->entries->len; i++) {
    const SurveyEntry *entry = survey_entry (survey, i);
    if (entry->address.number == number && (entry->sector == NULL || entry->sector->header_ok))
      return entry;
  }
  g_assert_not_reached ();
}

/* Gives where the finding leads. */
static SimTime
expect_cause (int number, const char *kind, const char *signal)
{
  const SurveyEntry *entry = entry_for (number);
  g_auto (Cause) cause = survey_cause (track.survey, entry);

  g_assert_cmpstr (cause_name (cause.kind), ==, kind);
  g_assert_cmpstr (cause.signal, ==, signal);
  return cause.from;
}

#define assert_near(time, expected, tolerance)                                                                     \
  G_STMT_START                                                                                                     \
  {                                                                                                                \
    SimTime found_time = (time);                                                                                   \
    assert_between (found_time - (SimTime) (expected), -(tolerance), tolerance);                                   \
  }                                                                                                                \
  G_STMT_END

static void
test_a_good_sector_has_no_finding_even_with_a_pulse_at_the_edge (void)
{
  expect_cause (SOUND, NULL, NULL);
  expect_cause (PULSE_NEARLY_OUTSIDE, NULL, NULL);
  assert_between (entry_for (SOUND)->margin.seconds, 48e-9, 50e-9);
  assert_between (entry_for (PULSE_NEARLY_OUTSIDE)->margin.seconds, 4e-9, 6e-9);
  assert_near (entry_for (PULSE_NEARLY_OUTSIDE)->margin.time, track.moved[PULSE_NEARLY_OUTSIDE], NS (30));
}

static void
test_a_sector_without_data_says_how_far_it_got (void)
{
  assert_near (expect_cause (DATA_SYNC_ERASED, "no-sync", "CTL.fields"),
               (track.header[DATA_SYNC_ERASED] + 7) * BYTE, 2 * BYTE);
  assert_near (expect_cause (DATA_MARK_CLOCKED, "no-mark", "U1.cells"), track.data[DATA_MARK_CLOCKED] * BYTE,
               2 * BYTE);
  assert_near (expect_cause (DATA_MARK_CHANGED, "wrong-mark", "CTL.bytes"), track.data[DATA_MARK_CHANGED] * BYTE,
               CELL);
}

static void
test_bad_data_is_traced_to_its_pulses (void)
{
  assert_near (expect_cause (SPEED_STEP, "lost-lock", "U1.phase-error"), fault_time (SPEED_STEP), 2 * BYTE);
  assert_near (expect_cause (DROPOUT, "dropout", "U1.cells"), fault_time (DROPOUT), 4 * CELL);
  assert_near (expect_cause (PULSE_A_CELL_LATE, "code-break", "U1.cells"), track.moved[PULSE_A_CELL_LATE],
               6 * CELL);
  assert_near (expect_cause (PULSE_JUST_OUTSIDE, "outside-window", "U1.window-margin"),
               track.moved[PULSE_JUST_OUTSIDE], NS (30));
  assert_near (expect_cause (PULSE_LEGALLY_OUTSIDE, "window-edge", "U1.window-margin"),
               track.moved[PULSE_LEGALLY_OUTSIDE], NS (30));
}

static void
test_sound_pulses_leave_only_the_check_to_blame (void)
{
  assert_near (expect_cause (BYTE_CHANGED, "bad-check", "CTL.fields"),
               (track.data[BYTE_CHANGED] + DATA_LEAD + SECTOR_SIZE) * BYTE, NS (50));

  const Sector *sound = entry_for (SOUND)->sector, *changed = entry_for (BYTE_CHANGED)->sector;
  g_assert_cmphex (changed->data_check.read, ==, sound->data_check.computed);
  g_assert_cmphex (changed->data_check.computed, !=, changed->data_check.read);
  /* CRC-CCITT of A1 FE 00 20 01, as on real WD1003 tracks. */
  g_assert_cmphex (sound->header_check.read, ==, 0xbae9);
  g_assert_cmphex (sound->header_check.computed, ==, 0xbae9);
}

static void
test_missing_sectors_are_placed_and_explained (void)
{
  static const int numbers[] = { HEADER_CHANGED, HEADER_MARK_CLOCKED, HEADER_SYNC_ERASED };
  const Sector *whole = entry_for (BYTE_CHANGED)->sector;

  for (size_t i = 0; i < G_N_ELEMENTS (numbers); i++) {
    g_assert_null (entry_for (numbers[i])->sector);
    assert_near (entry_for (numbers[i])->from, track.header[numbers[i]] * BYTE, BYTE);
    assert_near (entry_for (numbers[i])->to - entry_for (numbers[i])->from, whole->end_time - whole->time, BYTE);
  }
  expect_cause (HEADER_CHANGED, "bad-check", "CTL.fields");
  expect_cause (HEADER_MARK_CLOCKED, "no-mark", "U1.cells");
  expect_cause (HEADER_SYNC_ERASED, "no-sync", "CTL.fields");
}

static void
test_without_probes_no_pulse_is_blamed (void)
{
  static const char *const kinds[] = { NULL,        "no-sync",   "no-mark",   "wrong-mark",
                                       "bad-check", "bad-check", "bad-check", "bad-check" };
  Evidence none = { .byte_time = BYTE };

  surveyed ();
  g_assert_cmpuint (track.lean_sectors->len, ==, G_N_ELEMENTS (kinds));
  for (guint i = 0; i < track.lean_sectors->len; i++) {
    g_auto (Cause) cause = cause_of_failure (&none, track.lean_sectors->pdata[i]);
    g_assert_cmpstr (cause_name (cause.kind), ==, kinds[i]);
    g_assert_true (cause.message == NULL || strstr (cause.message, "pulse") == NULL);
  }
}

static void
test_time_leads_to_the_sector_and_the_byte_and_back (void)
{
  const SurveyEntry *entry = entry_for (BYTE_CHANGED);
  const Evidence *evidence = &track.survey->evidence;
  SimTime middle = fault_time (BYTE_CHANGED) + BYTE / 2;
  Stretch place = evidence_byte_place (evidence, entry->sector, FAULTY_BYTE);

  g_assert_true (survey_entry (track.survey, (guint) survey_find (track.survey, middle)) == entry);
  g_assert_true (survey_entry (track.survey, (guint) survey_find (track.survey, entry->from - 9 * BYTE)) == entry);
  g_assert_cmpint (survey_find (track.survey, 0), ==, -1);
  g_assert_cmpint (evidence_byte_at (evidence, entry->sector, middle), ==, FAULTY_BYTE);
  g_assert_cmpint (evidence_byte_at (evidence, entry->sector, entry->from), ==, -1);
  g_assert_cmpint (evidence_byte_at (evidence, entry->sector, entry->to - BYTE), ==, -1);
  assert_near (place.from, fault_time (BYTE_CHANGED), NS (50));
  g_assert_cmpfloat (trace_value_at (evidence->bytes->trace, place.from), ==, 0x42);
}

static Survey *
survey_example (const char *const *assignments, SimTime duration, Corner corner)
{
  g_autoptr (Document) document = examples_open ("read-board", NULL);

  for (; *assignments != NULL; assignments++)
    g_assert_true (document_assign (document, *assignments, NULL));
  document->corner = corner;
  g_autoptr (Recording) recording = simulate (document, (RunOptions){ RECORD_ALL, duration });
  return survey_of (recording);
}

/* The byte's 16 windows hold the pulses on RMFM, and its data bits spell it. */
static void
check_byte (const Recording *recording, SimTime from, SimTime to, int value)
{
  const Trace *bits = recording_find (recording, "U1.bits")->trace,
              *cells = recording_find (recording, "U1.cells")->trace;
  size_t first = trace_count_until (bits, from) - 1;
  int spelt = 0;

  g_assert_cmpint (trace_time (bits, first), ==, from);
  g_assert_cmpint (trace_time (bits, first + 16), ==, to);
  for (size_t i = first; i < first + 16; i++) {
    g_autoptr (GArray) pulses = trace_edges (recording_find (recording, "RMFM")->trace, LEVEL_HIGH,
                                             trace_time (cells, i) + 1, trace_time (cells, i + 1));
    g_assert_cmpfloat (trace_value (cells, i), ==, pulses->len);
    g_assert_cmpfloat (trace_value (bits, i), ==, pulses->len + ((i - first) % 2 == 0 ? ANNOTATION_CLOCK : 0));
    spelt = (i - first) % 2 == 1 ? spelt << 1 | (int) pulses->len : spelt;
  }
  g_assert_cmphex (spelt, ==, value % ANNOTATION_MARK);
}

static void
test_annotations_line_up_with_the_pulses_at_every_corner (void)
{
  for (Corner corner = CORNER_MIN; corner <= CORNER_MAX; corner++) {
    g_autoptr (Survey) survey = survey_example ((const char *[]){ NULL }, US (150), corner);
    const Trace *bytes = survey->evidence.bytes->trace, *fields = survey->evidence.fields->trace;
    g_autoptr (GString) parts = g_string_new (NULL);

    g_assert_cmpuint (trace_length (bytes), >, 40);
    g_assert_cmpfloat (trace_value (bytes, 0), ==, 0xa1 + ANNOTATION_MARK);
    for (size_t i = 0; i + 1 < trace_length (bytes); i++)
      if (trace_value (bytes, i) != ANNOTATION_GAP)
        check_byte (survey->recording, trace_time (bytes, i), trace_time (bytes, i + 1),
                    (int) trace_value (bytes, i));
    for (size_t i = 0; i < trace_length (fields); i++) {
      int part = (int) trace_value (fields, i);
      g_string_append_printf (parts, "%s;", part != ANNOTATION_GAP ? field_part_names[part] : "");
      if (part != FIELD_PART_SYNC)
        g_assert_cmpint (trace_time (bytes, trace_count_until (bytes, trace_time (fields, i)) - 1), ==,
                         trace_time (fields, i));
    }
    g_assert_cmpstr (parts->str, ==, "sync;mark;header;header check;;sync;mark;data;;");
  }
}

static void
test_window_edges_follow_the_tap_and_the_speed (void)
{
  const char *const settings[] = { "DL1.taps=12ns 24ns 36ns 44ns 90ns", "DISK.speed-error=2%", "DISK.jitter=0s",
                                   NULL };
  g_autoptr (Survey) survey = survey_example (settings, US (85), CORNER_TYP);

  g_assert_cmpfloat_with_epsilon (trace_value_at (survey->evidence.closes->trace, US (85)), 44e-9, 0.01e-9);
  g_assert_cmpfloat_with_epsilon (trace_value_at (survey->evidence.opens->trace, US (85)), 44e-9 - 100e-9 / 1.02,
                                  0.4e-9);
}

static LockTime
first_lock (const char *speed, const char *pump)
{
  g_autoptr (Survey) survey =
    survey_example ((const char *[]){ speed, pump, "DISK.jitter=0s", NULL }, US (75), CORNER_TYP);

  return evidence_lock_before (&survey->evidence, survey_entry (survey, 0)->from);
}

static void
test_lock_time_follows_the_loop (void)
{
  LockTime on_speed = first_lock ("DISK.speed-error=0%", "R2.value=3k57");
  LockTime fast = first_lock ("DISK.speed-error=1%", "R2.value=3k57");
  LockTime weak_pump = first_lock ("DISK.speed-error=1%", "R2.value=5k");

  g_assert_cmpint (on_speed.kind, ==, LOCK_AT_ONCE);
  g_assert_cmpint (fast.kind, ==, LOCK_SETTLED);
  g_assert_cmpint (weak_pump.kind, ==, LOCK_SETTLED);
  g_assert_cmpint (fast.to - fast.from, >, on_speed.to - on_speed.from + US (2));
  g_assert_cmpint (weak_pump.to - weak_pump.from, >, fast.to - fast.from + US (1));
}

static void
test_a_growing_survey_keeps_its_entries_and_counts_passes (void)
{
  g_autoptr (Recording) recording = recording_new ();
  g_autoptr (Survey) survey = survey_new (recording);

  for (int i = 0; i < 5; i++) {
    recording_add_sector (recording, &(Sector){ { .number = i % 2 }, .time = MS (1 + i), .header_ok = true });
    g_autoptr (GPtrArray) sectors = recording_sectors (recording);
    g_assert_cmpuint (survey_update (survey, sectors), ==, i);
    g_assert_cmpuint (survey_entry (survey, (guint) i)->pass, ==, i / 2 + 1);
  }
  g_assert_cmpuint (survey_count_passes (survey, survey_entry (survey, 0)), ==, 3);
  g_assert_cmpint (survey->revolution, ==, MS (2));
  g_assert_cmpint (survey->least.time, ==, TIME_NEVER);
}

static void
test_a_retried_sector_takes_nothing_from_the_first_try (void)
{
  const SurveyEntry *first = entry_for (DROPOUT);
  g_autoptr (Survey) survey = survey_new (track.survey->recording);
  g_autoptr (GPtrArray) sectors = g_ptr_array_new ();
  Sector retried = *first->sector;

  retried.setting = "am9581";
  g_ptr_array_add (sectors, &retried);
  survey_update (survey, sectors);

  g_auto (Cause) cause = survey_cause (survey, survey_entry (survey, 0));
  g_assert_cmpint (first->margin.time, !=, TIME_NEVER);
  g_assert_cmpint (survey_entry (survey, 0)->margin.time, ==, TIME_NEVER);
  g_assert_cmpint (cause.kind, ==, CAUSE_NONE);
}

int
main (int argc, char **argv)
{
  test_init (&argc, &argv);
  ADD_TEST ("survey", test_a_good_sector_has_no_finding_even_with_a_pulse_at_the_edge);
  ADD_TEST ("survey", test_a_sector_without_data_says_how_far_it_got);
  ADD_TEST ("survey", test_bad_data_is_traced_to_its_pulses);
  ADD_TEST ("survey", test_sound_pulses_leave_only_the_check_to_blame);
  ADD_TEST ("survey", test_missing_sectors_are_placed_and_explained);
  ADD_TEST ("survey", test_without_probes_no_pulse_is_blamed);
  ADD_TEST ("survey", test_time_leads_to_the_sector_and_the_byte_and_back);
  ADD_TEST ("survey", test_annotations_line_up_with_the_pulses_at_every_corner);
  ADD_TEST ("survey", test_window_edges_follow_the_tap_and_the_speed);
  ADD_TEST ("survey", test_lock_time_follows_the_loop);
  ADD_TEST ("survey", test_a_growing_survey_keeps_its_entries_and_counts_passes);
  ADD_TEST ("survey", test_a_retried_sector_takes_nothing_from_the_first_try);
  return g_test_run ();
}
