#include "coding/field.h"
#include "coding/mfm.h"
#include "coding/track-image.h"
#include "support/support.h"

/* The published check values of CRC-16/IBM-3740, CRC-32/MPEG-2 and CRC-64/ECMA-182. */
static void
test_crcs_give_their_published_values (void)
{
  const guint8 *digits = (const guint8 *) "123456789";

  g_assert_cmphex (crc_compute (&CRC_CCITT, digits, 9), ==, 0x29b1);
  g_assert_cmphex (crc_compute (&(Crc){ 32, 0x04c11db7, 0xffffffff }, digits, 9), ==, 0x0376e6e7);
  g_assert_cmphex (crc_compute (&(Crc){ 64, 0x42f0e1eba9ea3693, 0 }, digits, 9), ==, 0x6c40df5f0b497347);
}

static void
test_mfm_cells (void)
{
  g_assert_cmphex (mfm_encode (0xa1, false), ==, 0x44a9);
  g_assert_cmphex (mfm_encode (0x00, false), ==, 0xaaaa);
  g_assert_cmphex (mfm_encode (0x00, true), ==, 0x2aaa);
  g_assert_cmphex (mfm_encode (0x4e, false), ==, 0x9254);
  for (int byte = 0; byte < 256; byte++)
    g_assert_cmphex (mfm_decode (mfm_encode ((guint8) byte, false)), ==, byte);
}

static void
test_track_is_interleaved_and_holds_its_text (void)
{
  g_autoptr (Layout) layout = layout_open ("wd", NULL, NULL);
  g_autofree char *text = g_strnfill (513, 'a');
  g_autoptr (GArray) image = track_image_format (&(TrackSpec){ layout, 0, 0, 6, 3, text });
  const TrackByte *bytes = (const TrackByte *) (void *) image->data;
  g_autoptr (GString) found = g_string_new (NULL);

  for (guint i = 0; i < image->len; i++)
    if (bytes[i].mark_cells == MFM_MARK_CELLS && bytes[i + 1].value == 0xfe)
      g_string_append_printf (found, "%d", bytes[i + 4].value);
    else if (bytes[i].mark_cells == MFM_MARK_CELLS)
      g_string_append_printf (found, "%.2s ", (char[]){ (char) bytes[i + 2].value, (char) bytes[i + 3].value });
  g_assert_cmpstr (found->str, ==, "1aa 3 5 2a 4 6 ");
}

static void
test_what_a_track_cannot_hold_is_refused (void)
{
  g_autoptr (Layout) layout = layout_open ("wd", NULL, NULL);
  g_autofree char *text = g_strnfill (513, 'a');
  g_autoptr (GError) error = NULL;

  g_assert_true (track_spec_check (&(TrackSpec){ layout, 2047, 15, 2, 1, text }, NULL));
  g_assert_false (track_spec_check (&(TrackSpec){ layout, 2048, 0, 0, 1, "" }, &error));
  assert_failed (error, ERROR_BAD_VALUE, "cylinders up to 2047");
  g_assert_false (track_spec_check (&(TrackSpec){ layout, 0, 0, 1, 1, text }, &error));
  assert_failed (error, ERROR_BAD_VALUE, "room for 512");
}

static void
test_preview_shows_text_and_hides_controls (void)
{
  g_autoptr (GBytes) payload = g_bytes_new_static ("Grüße\x1b\0\xff!", 11);
  g_autofree char *preview = sector_preview (&(Sector){ .payload = payload }, 40);

  g_assert_cmpstr (preview, ==, "Grüße...!");
}

int
main (int argc, char **argv)
{
  test_init (&argc, &argv);
  ADD_TEST ("codes", test_crcs_give_their_published_values);
  ADD_TEST ("codes", test_mfm_cells);
  ADD_TEST ("codes", test_track_is_interleaved_and_holds_its_text);
  ADD_TEST ("codes", test_what_a_track_cannot_hold_is_refused);
  ADD_TEST ("codes", test_preview_shows_text_and_hides_controls);
  return g_test_run ();
}
