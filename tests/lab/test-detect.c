#include "detect-support.h"

#define REVOLUTION_300 MS (200)

static const struct {
  const char *file, *signal;
  int first, count, size;
} real_tracks[] = {
  { "hdd_mfm_RQDX3", "MFM, 5 Mbit/s, rqdx3", 0, 17, 512 },
  { "hdd_mfm_RQDX3_sector", "MFM, 5 Mbit/s, rqdx3", 0, 17, 512 },
  { "hdd_mfm_WD1003V-MM2", "MFM, 5 Mbit/s, wd", 1, 17, 512 },
  { "hdd_mfm_AMS1100M4", "MFM, 5 Mbit/s, wd", 1, 17, 512 },
  { "hdd_mfm_OMTI8240", "MFM, 5 Mbit/s, omti8240", 0, 17, 512 },
  { "hdd_mfm_ST21M", "MFM, 5 Mbit/s, st21m", 0, 17, 512 },
  { "hdd_rll_WD1003V-SR1", "RLL, 7.5 Mbit/s, wd-rll", 1, 26, 512 },
  { "hdd_rll_ST21R", "RLL, 7.5 Mbit/s, st21r", 0, 26, 512 },
  { "hdd_rll_ACB2370A", "RLL, 7.5 Mbit/s, acb2370", 1, 26, 512 },
  { "hdd_rll_OMTI8247", "RLL, 7.5 Mbit/s, omti8247", 0, 26, 512 },
  { "hdd_rll_DTC7287_track0", "RLL, 7.5 Mbit/s, dtc7287", 1, 26, 512 },
  { "hdd_rll_DTC7287_track1", "RLL, 7.5 Mbit/s, dtc7287", 1, 26, 512 },
  { "fdd_fm", "FM, 125 kbit/s, ibm-fm", 1, 10, 256 },
  { "fdd_mfm", "MFM, 250 kbit/s, ibm-mfm", 1, 18, 256 },
  { "fdd_mfm_pc360k_t00h0", "MFM, 250 kbit/s, ibm-mfm", 1, 9, 512 },
  { "fdd_mfm_fm77av_4MHz", "MFM, 250 kbit/s, ibm-mfm", 1, 16, 256 },
  { "fdd_mfm_hd_noisy", "MFM, 500 kbit/s, ibm-mfm", 1, 20, 512 },
  { "fdd_mfm_hd_warped", "MFM, 500 kbit/s, ibm-mfm", 1, 21, 512 },
};

static Capture *
load_real (const char *name)
{
  g_autofree char *relative = g_strdup_printf ("captures/open/%s.sr", name), *path = shared_file (relative);

  return path != NULL ? capture_import (path, &(ImportRequest){ 0 }, NULL) : NULL;
}

static void
assert_signal (const Capture *capture, const char *channel_and_edge, const char *signal)
{
  g_autoptr (Detection) detection = detect (capture);
  g_autofree char *expected = g_strjoin (", ", channel_and_edge, signal, NULL);

  assert_findings (detection, expected);
  g_assert_cmpuint (detection->warnings->len, ==, 0);
  assert_missing (detection, capture, "");
}

static void
test_real_tracks_are_recognised_however_they_are_probed (void)
{
  for (size_t i = 0; i < G_N_ELEMENTS (real_tracks); i++) {
    g_autoptr (Capture) capture = load_real (real_tracks[i].file);
    if (capture == NULL)
      return;

    g_autoptr (Detection) found = detect (capture);
    g_autofree char *findings = list_findings (found);
    g_test_message ("%s", real_tracks[i].file);
    assert_contains (findings, real_tracks[i].signal);
    g_assert_cmpint (found->layout->first_sector, ==, real_tracks[i].first);
    g_assert_cmpint (found->layout->sector_count, ==, real_tracks[i].count);
    g_assert_cmpint (found->layout->sector_size, ==, real_tracks[i].size);
    g_assert_cmpuint (found->warnings->len, ==, 0);
    assert_missing (found, capture, "");

    SimTime cell = llround (found->train->cell_time);
    g_autoptr (Capture) busy = new_capture (50000000);
    add_noise (busy, "clock", 9000 * cell, 2 * cell, 2 * cell, cell);
    add_noise (busy, "noise", 9000 * cell, 2 * cell, 4 * cell, cell);
    add_channel (busy, "data", found->train->times, (Probe){ cell * 3 / 5, true, i % 2 == 0 ? 1.02 : 0.98 });
    busy->duration = trace_time (((Channel *) busy->channels->pdata[2])->trace,
                                 trace_length (((Channel *) busy->channels->pdata[2])->trace) - 1);
    assert_signal (busy, "data, falling", real_tracks[i].signal);
  }
}

static void
test_24_mhz_needs_stretched_or_toggled_pulses (void)
{
  g_autoptr (Capture) real = load_real ("hdd_mfm_RQDX3");
  if (real == NULL)
    return;

  g_autoptr (GArray) pulses = trace_edges (((Channel *) real->channels->pdata[0])->trace, LEVEL_HIGH, 0, MS (20));
  g_autoptr (Capture) stretched = new_capture (24000000), toggled = new_capture (24000000);
  add_channel (stretched, "data", pulses, (Probe){ NS (80) });
  assert_signal (stretched, "data, rising", "MFM, 5 Mbit/s, rqdx3");
  add_channel (toggled, "data", pulses, (Probe){ 0 });
  assert_signal (toggled, "data, both", "MFM, 5 Mbit/s, rqdx3");

  for (int width = 39; width > 0; width -= 18) {
    g_autoptr (Capture) thinned = new_capture (24000000);
    add_channel (thinned, "data", pulses, (Probe){ NS (width) });
    g_autoptr (Detection) detection = detect (thinned);
    g_assert_cmpuint (detection->warnings->len, ==, 1);
    assert_contains (detection->warnings->pdata[0], "lost between samples");
    assert_contains (detection->warnings->pdata[0],
                     "Stretch the pulses with a one-shot, pass them through a toggle");
    if (width == 39)
      assert_contains (detection->warnings->pdata[0], "sample at 50 MHz or more");
  }
}

static void
test_other_signals_are_no_disk (void)
{
  g_autofree char *folder = shared_file ("captures/formats");
  g_autoptr (GDir) files = folder != NULL ? g_dir_open (folder, 0, NULL) : NULL;

  for (const char *name; files != NULL && (name = g_dir_read_name (files)) != NULL;) {
    g_autofree char *path = g_build_filename (folder, name, NULL);
    g_autoptr (Capture) capture = capture_import (path, &(ImportRequest){ 0 }, NULL);
    if (capture == NULL)
      continue;
    g_autoptr (Detection) detection = detect (capture);
    assert_contains (detection->summary, "no disk signal found");
    g_assert_cmpuint (detection->channels->len, >=, capture->channels->len);
  }
}

static void
test_no_filler_byte_misleads (void)
{
  static const int fillers[] = { -1, 0x00, 0xff, 0xaa, 0xe5, 0x6d, 0x33 };
  g_auto (GStrv) names = layout_list_shipped ();

  for (char **name = names; *name != NULL; name++)
    for (size_t i = 0; i < G_N_ELEMENTS (fillers); i++) {
      g_autoptr (Layout) layout = vary_layout (*name, 0, 1 + (int) i % 2, 512);
      g_autoptr (GArray) pulses = make_pulses (layout, 1, fillers[i], 0);
      g_autoptr (Capture) capture = capture_of (pulses, layout);
      g_autoptr (Detection) detection = detect (capture);
      g_test_message ("%s %02X", *name, fillers[i]);
      g_assert_cmpstr (detection->findings[TOPIC_LAYOUT].value, ==, *name);
      g_assert_cmpfloat (detection->bit_rate, ==, layout->bit_rate);
      g_assert_cmpint (detection->edge, ==, PULSE_RISING);
    }
}

static void
test_a_layout_serves_at_any_rate (void)
{
  static const double rates[][2] = { { 1e4, 1e4 },    { 306e3, 300e3 }, { 416.6e3, 417e3 },
                                     { 0.97e6, 1e6 }, { 10.2e6, 10e6 }, { 1e8, 1e8 } };

  for (size_t i = 0; i < G_N_ELEMENTS (rates); i++) {
    g_autoptr (Layout) layout = vary_layout (i % 2 == 0 ? "ibm-mfm" : "st21r", rates[i][0], 3, 512);
    g_autoptr (GArray) pulses = make_pulses (layout, 1, -1, 0);
    g_autoptr (Capture) capture = capture_of (pulses, layout);
    g_autoptr (Detection) detection = detect (capture);
    g_assert_cmpstr (detection->findings[TOPIC_LAYOUT].value, ==, layout->name);
    g_assert_cmpfloat (detection->layout->bit_rate, ==, rates[i][1]);
    assert_missing (detection, capture, "");
  }
}

static void
test_floppies_are_fitted (void)
{
  static const struct {
    const char *layout;
    double bit_rate;
    int rpm, first, count, size, gap;
  } disks[] = {
    { "ibm-fm", 250e3, 360, 1, 26, 128, 27 },    { "ibm-mfm", 500e3, 360, 1, 15, 512, 84 },
    { "ibm-mfm", 500e3, 360, 1, 8, 1024, 116 },  { "ibm-mfm", 300e3, 360, 1, 9, 512, 80 },
    { "ibm-mfm", 500e3, 300, 1, 18, 512, 108 },  { "ibm-mfm", 250e3, 300, 1, 8, 512, 80 },
    { "ibm-mfm", 250e3, 300, 0xc1, 9, 512, 80 }, { "ibm-mfm", 250e3, 300, 10, 10, 512, 20 },
    { "ibm-fm", 125e3, 300, 0, 10, 256, 16 },    { "ibm-mfm", 250e3, 300, 1, 3, 256, 50 },
  };

  for (size_t i = 0; i < G_N_ELEMENTS (disks); i++) {
    g_autoptr (Layout) layout = vary_layout (disks[i].layout, disks[i].bit_rate, disks[i].count, disks[i].size);
    layout->first_sector = disks[i].first;
    layout->data.gap_bytes = disks[i].gap;
    g_autoptr (GArray) pulses = make_pulses (layout, 1 + (int) i % 2, 0xe5, MS (60000) / disks[i].rpm);
    g_autoptr (Capture) capture = capture_of (pulses, layout);
    g_autoptr (Detection) detection = detect (capture);
    g_test_message ("disk %zu", i);
    g_assert_cmpfloat_with_epsilon (detection->layout->rpm, disks[i].rpm, 1);
    g_assert_cmpint (detection->layout->first_sector, ==, disks[i].first);
    g_assert_cmpint (detection->layout->sector_count, ==, disks[i].count);
    g_assert_cmpint (detection->layout->sector_size, ==, disks[i].size);
    assert_missing (detection, capture, "");
  }
}

/* A track of nine sectors, with silence or noise from one time to another. */
static void
assert_damage_loses (int interleave, SimTime from, SimTime to, bool is_noise, const char *missing)
{
  g_autoptr (Layout) layout = vary_layout ("ibm-mfm", 0, 9, 512);
  g_autoptr (GArray) whole = make_pulses (layout, interleave, 0xf6, REVOLUTION_300), pulses = new_pulses ();

  for (guint i = 0; i < whole->len; i++) {
    SimTime time = g_array_index (whole, SimTime, i);
    if (time >= from && time < to && is_noise)
      append_noise (pulses, to, US (2), US (9));
    else if ((time < from || time >= to) && time > last_pulse (pulses))
      g_array_append_val (pulses, time);
  }

  g_autoptr (Capture) capture = capture_of (pulses, layout);
  g_autoptr (Detection) detection = detect (capture);
  assert_missing (detection, capture, missing);
}

static void
test_a_lost_highest_sector_is_noticed (void)
{
  assert_damage_loses (1, MS (170), MS (171), false, "9");
  assert_damage_loses (1, MS (169), MS (190), false, "9");
  assert_damage_loses (1, MS (127), MS (195), true, "7 8 9");
  assert_damage_loses (2, MS (149), MS (150), false, "9");
  assert_damage_loses (1, MS (23), MS (169), true, "2 3 4 5 6 7 8");
}

static void
test_revolutions_after_noise_and_silence (void)
{
  g_autoptr (Layout) layout = vary_layout ("ibm-mfm", 0, 5, 1024);
  g_autoptr (GArray) image = format_track (layout, 1, -1), pulses = new_pulses ();

  append_noise (pulses, MS (300), US (1), US (12));
  for (int turn = 0; turn < 3; turn++)
    append_image (pulses, layout, image, MS (5000) + turn * MS (203), MS (203));

  g_autoptr (Capture) capture = capture_of (pulses, layout);
  add_noise (capture, "index", MS (5400), MS (203), MS (203), MS (2));
  g_autoptr (Detection) detection = detect (capture);
  assert_findings (detection, "data, rising, MFM, 250 kbit/s, ibm-mfm");
  assert_contains (detection->findings[TOPIC_CHANNEL].reason, "“index” looks like the index, at 295.6 rpm");
  assert_contains (detection->findings[TOPIC_RATE].reason, "a cell rate of 500 kHz, and a data rate of 250 kbit/s");
  g_assert_cmpfloat_with_epsilon (detection->layout->rpm, 295.6, 0.1);
  assert_missing (detection, capture, "");
}

static void
test_no_kind_of_noise_hides_a_track (void)
{
  static const int bands[][2] = { { 200, 400 }, { 100, 150 }, { 190, 210 }, { 60, 900 } };

  for (size_t i = 0; i < 2 * G_N_ELEMENTS (bands); i++) {
    g_autoptr (Layout) layout = vary_layout (i % 2 == 0 ? "omti8240" : "omti8247", 0, 4, 512);
    g_autoptr (GArray) image = format_track (layout, 1, -1), pulses = new_pulses ();
    append_noise (pulses, MS (12), NS (bands[i / 2][0]), NS (bands[i / 2][1]));
    append_image (pulses, layout, image, last_pulse (pulses) + US (1), 0);

    g_autoptr (Capture) capture = capture_of (pulses, layout);
    g_autoptr (Detection) detection = detect (capture);
    g_assert_cmpstr (detection->findings[TOPIC_LAYOUT].value, ==, layout->name);
    assert_contains (detection->findings[TOPIC_LAYOUT].reason, "4 of headers and 4 of data");
  }
}

/* Sectors of these sizes, numbered from 1, all with deleted data. A size of 0 leaves a number out. */
static void
assert_mixed_track (const char *name, const int *sizes, int count, const char *missing)
{
  g_autoptr (GArray) image = g_array_new (FALSE, FALSE, sizeof (TrackByte)), pulses = new_pulses ();
  g_autoptr (Layout) layout = vary_layout (name, 250e3, 1, 0);

  layout->data.forms[0] = layout->data.forms[1];
  g_assert_true (layout->data.forms[0].deleted);
  for (int i = 0; i < count; i++, layout->first_sector++) {
    layout->sector_size = sizes[i];
    g_autoptr (GArray) sector = sizes[i] > 0 ? format_track (layout, 1, -1) : NULL;
    if (sector != NULL)
      g_array_append_vals (image, sector->data, sector->len);
  }
  append_image (pulses, layout, image, 0, REVOLUTION_300);

  g_autoptr (Capture) capture = capture_of (pulses, layout);
  g_autoptr (Detection) detection = detect (capture);
  g_assert_cmpstr (detection->findings[TOPIC_LAYOUT].value, ==, name);
  assert_contains (detection->findings[TOPIC_LAYOUT].reason, "4 of headers and 4 of data, while 0 fail");
  assert_missing (detection, capture, missing);
}

static void
test_mixed_sizes_and_deleted_data (void)
{
  assert_mixed_track ("ibm-mfm", (int[]){ 128, 1024, 256, 2048 }, 4, "");
  assert_mixed_track ("ibm-fm", (int[]){ 1024, 256, 0, 128, 512 }, 5, "3");
}

static void
test_a_bit_of_a_bus_is_found_among_many_channels (void)
{
  g_autoptr (Layout) layout = vary_layout ("wd", 0, 2, 512);
  g_autoptr (GArray) pulses = make_pulses (layout, 1, -1, 0);
  g_autoptr (Capture) capture = new_capture (0), bits = capture_of (pulses, layout);
  Channel bus = { g_strdup ("bus"), CHANNEL_BUS, .bits = g_ptr_array_ref (bits->channels) };

  for (int i = 0; i < 300; i++)
    add_noise (capture, "other", US (50), NS (200), NS (200 + i), NS (40));
  g_ptr_array_add (capture->channels, g_memdup2 (&bus, sizeof bus));
  capture->duration = bits->duration;
  assert_signal (capture, "data, rising", "MFM, 5 Mbit/s, wd");
}

static void
test_each_channel_gets_a_finding (void)
{
  static const char *const expected[][2] = {
    { "stuck", "Stuck low" },
    { "index", "at 3600.0 rpm" },
    { "wrong-speed", "240.0 rpm: a wrong spindle speed" },
    { "clock", "clock of 5 MHz" },
    { "noise", "Noise" },
    { "quiet", "Only 2 changes" },
    { "no-marks", "Sync without marks" },
  };
  g_autoptr (Capture) capture = new_capture (0);
  g_autoptr (Layout) layout = vary_layout ("ibm-fm", 0, 4, 128);
  g_autoptr (GArray) image = format_track (layout, 1, -1), pulses = new_pulses ();

  add_noise (capture, "a", 0, 1, 1, 1);
  add_noise (capture, "b", MS (30), MS (50) / 3, MS (50) / 3, US (200));
  add_noise (capture, "c", MS (900), MS (250), MS (250), MS (4));
  add_noise (capture, "d", MS (1), NS (200), NS (200), NS (100));
  add_noise (capture, "e", MS (5), NS (100), NS (600), NS (40));
  add_noise (capture, "f", MS (1), MS (1), MS (1), US (1));
  for (guint i = 0; i < image->len; i++)
    g_array_index (image, TrackByte, i).mark_cells = 0;
  append_image (pulses, layout, image, 0, 0);
  add_channel (capture, "g", pulses, (Probe){ US (1) });

  g_autoptr (Detection) detection = detect (capture);
  assert_contains (detection->summary, "no disk signal found");
  g_assert_null (detection->layout);
  g_assert_cmpuint (detection->channels->len, ==, G_N_ELEMENTS (expected));
  for (size_t i = 0; i < G_N_ELEMENTS (expected); i++) {
    g_assert_cmpstr (g_array_index (detection->channels, ChannelFinding, i).kind, ==, expected[i][0]);
    assert_contains (g_array_index (detection->channels, ChannelFinding, i).text, expected[i][1]);
  }
}

static void
assert_options_give (const Capture *capture, DetectOptions options, const char *expected)
{
  g_autoptr (Detection) detection = detect_with (capture, options);

  assert_findings (detection, expected);
  g_assert_cmpint (detection->findings[TOPIC_RATE].chosen, ==, options.rate != NULL);
}

static void
assert_options_fail (const Capture *capture, DetectOptions options, ErrorCode code, const char *part)
{
  GError *error = NULL;

  g_assert_null (detection_new (capture, &options, NULL, &error));
  assert_failed (error, (int) code, part);
}

static void
test_each_option_overrides_its_finding (void)
{
  g_autoptr (Layout) layout = vary_layout ("wd", 0, 2, 512);
  g_autoptr (GArray) pulses = make_pulses (layout, 1, -1, 0);
  g_autoptr (Capture) capture = capture_of (pulses, layout);

  add_noise (capture, "idle", 0, 1, 1, 1);
  assert_options_give (capture, (DetectOptions){ .edge = "falling" }, "data, falling, MFM, 5 Mbit/s, wd");
  assert_options_give (capture, (DetectOptions){ .rate = "5.1M" }, "data, rising, MFM, 5.1 Mbit/s, wd");
  assert_options_give (capture, (DetectOptions){ .rate = "1M" }, "data, rising, MFM, 1 Mbit/s, none");
  assert_options_give (capture, (DetectOptions){ .encoding = "fm" }, "data, rising, FM, 5 Mbit/s, none");
  assert_options_give (capture, (DetectOptions){ .layout = "st21m" }, "data, rising, MFM, 5 Mbit/s, st21m");
  assert_options_give (capture, (DetectOptions){ .channel = "idle" }, "idle, rising, MFM, 5 Mbit/s, wd");
  assert_options_give (capture, (DetectOptions){ .channel = "idle", .layout = "ibm-fm" },
                       "idle, rising, FM, 125 kbit/s, ibm-fm");
  assert_options_fail (capture, (DetectOptions){ .edge = "up" }, ERROR_BAD_VALUE, "edge: ");
  assert_options_fail (capture, (DetectOptions){ .rate = "5" }, ERROR_BAD_VALUE, "rate: ");
  assert_options_fail (capture, (DetectOptions){ .encoding = "RLL", .layout = "wd" }, ERROR_BAD_VALUE, "is MFM");
}

/* Gives the checks other presets, so that no shipped layout fits. */
static Layout *
disguise (Layout *layout)
{
  for (FieldLayout **field = (FieldLayout *[]){ &layout->header, &layout->data, NULL }; *field != NULL; field++)
    (*field)->check.preset = (*field)->check.preset != 0 ? 0 : G_MAXUINT64 >> (64 - (*field)->check.width);
  return layout;
}

static void
test_one_sector_gets_the_layout_that_fits_its_header (void)
{
  g_autoptr (Layout) layout = vary_layout ("wd", 0, 1, 512);

  layout->data.check.preset = 0x1234;
  g_autoptr (GArray) pulses = make_pulses (layout, 1, -1, 0);
  g_autoptr (Capture) capture = capture_of (pulses, layout);
  g_autoptr (Detection) detection = detect (capture);
  assert_findings (detection, "data, rising, MFM, 5 Mbit/s, wd");
  assert_contains (detection->summary, "but no data field does");

  disguise (layout);
  g_autoptr (GArray) other_pulses = make_pulses (layout, 1, -1, 0);
  g_autoptr (Capture) other = capture_of (other_pulses, layout);
  g_autoptr (Detection) unknown = detect (other);
  assert_findings (unknown, "data, rising, MFM, 5 Mbit/s, none");
  assert_contains (unknown->summary, "no layout fits");
  g_assert_cmpuint (unknown->raw_fields->len, ==, 2);
}

static void
test_an_unknown_layout_is_worked_out (void)
{
  g_autoptr (Layout) layout = disguise (vary_layout ("wd", 0, 17, 512));
  g_autoptr (GArray) pulses = make_pulses (layout, 1, -1, US (16667));
  g_autoptr (Capture) capture = capture_of (pulses, layout);
  g_autoptr (Detection) detection = detect (capture);

  g_assert_true (detection->inferred);
  g_assert_cmphex (detection->layout->data.check.polynomial, ==, layout->data.check.polynomial);
  g_assert_cmpint (detection->layout->sector_count, ==, 17);
  assert_missing (detection, capture, "");
}

static void
test_an_unknown_rll_track_of_zeros_is_not_taken_for_fm (void)
{
  static const char *const names[] = { "st21r", "acb2370", "wd-rll" };

  for (size_t i = 0; i < G_N_ELEMENTS (names); i++) {
    g_autoptr (Layout) layout = disguise (vary_layout (names[i], 0, 26, 512));
    g_autoptr (GArray) pulses = make_pulses (layout, 1, 0, US (16667));
    g_autoptr (Capture) capture = capture_of (pulses, layout);
    g_autoptr (Detection) detection = detect (capture);

    g_assert_cmpint (detection->encoding, ==, ENCODING_RLL);
    g_assert_true (detection->inferred);
  }
}

int
main (int argc, char **argv)
{
  test_init (&argc, &argv);
  ADD_TEST ("detect", test_real_tracks_are_recognised_however_they_are_probed);
  ADD_TEST ("detect", test_24_mhz_needs_stretched_or_toggled_pulses);
  ADD_TEST ("detect", test_other_signals_are_no_disk);
  ADD_TEST ("detect", test_no_filler_byte_misleads);
  ADD_TEST ("detect", test_a_layout_serves_at_any_rate);
  ADD_TEST ("detect", test_floppies_are_fitted);
  ADD_TEST ("detect", test_a_lost_highest_sector_is_noticed);
  ADD_TEST ("detect", test_revolutions_after_noise_and_silence);
  ADD_TEST ("detect", test_no_kind_of_noise_hides_a_track);
  ADD_TEST ("detect", test_mixed_sizes_and_deleted_data);
  ADD_TEST ("detect", test_a_bit_of_a_bus_is_found_among_many_channels);
  ADD_TEST ("detect", test_each_channel_gets_a_finding);
  ADD_TEST ("detect", test_each_option_overrides_its_finding);
  ADD_TEST ("detect", test_one_sector_gets_the_layout_that_fits_its_header);
  ADD_TEST ("detect", test_an_unknown_layout_is_worked_out);
  ADD_TEST ("detect", test_an_unknown_rll_track_of_zeros_is_not_taken_for_fm);
  return g_test_run ();
}
