/* Every later version must open the drafts beside this file. Add to them; never change or remove what is there. */
#include "lab/stored-draft.h"
#include "support/support.h"

static void
test_a_draft_of_format_1_opens (void)
{
  g_autofree char *path = g_test_build_filename (G_TEST_DIST, "promises", "drafts-1", "edited.draft", NULL);
  g_auto (DraftOrigin) origin = { 0 };
  g_autoptr (GError) error = NULL;
  g_autoptr (Document) document = stored_draft_read (path, &origin, &error);

  g_assert_no_error (error);
  g_assert_cmpstr (origin.title, ==, "<b>&µ.platter");
  g_assert_cmpstr (origin.file, ==, "/boards/caf\xe9/<b>&µ.platter");
  g_assert_cmpstr (origin.checksum, ==, "9f86d081884c7d659a2feaa0c55ad015a3bf4f1b2b0b822cd15d6c15b0f00a08");
  g_assert_cmpstr (document->folder, ==, "/boards/caf\xe9");
  g_assert_cmpstr (doc_part_param (document_find_part (document, "IN"), "file"), ==, "../track.sr");
  g_assert_cmpstr (document_find_net (document, "clock")->pins->pdata[0], ==, "CLK.OUT");
}

static void
test_drafts_and_checksums_stay_where_and_what_they_are (void)
{
  g_autofree char *folder = stored_draft_folder (), *path = scratch_file ("test", "test", -1);
  g_autofree char *checksum = stored_draft_checksum (path);
  g_autofree char *promised = g_build_filename (g_getenv ("XDG_STATE_HOME"), "platterscope", "drafts", NULL);

  g_assert_cmpstr (folder, ==, promised);
  g_assert_cmpstr (checksum, ==, "9f86d081884c7d659a2feaa0c55ad015a3bf4f1b2b0b822cd15d6c15b0f00a08");
}

int
main (int argc, char **argv)
{
  test_init (&argc, &argv);
  ADD_TEST ("promises", test_a_draft_of_format_1_opens);
  ADD_TEST ("promises", test_drafts_and_checksums_stay_where_and_what_they_are);
  return g_test_run ();
}
