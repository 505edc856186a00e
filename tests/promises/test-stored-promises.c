/* Every later version must open the drafts, sliders and progress beside this file. Add to them; never change or
 * remove what is there. */
#include "lab/lesson/progress.h"
#include "lab/stored-draft.h"
#include "schematic/document-file.h"
#include "schematic/sliders.h"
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

static void
test_sliders_of_format_1_are_all_there (void)
{
  g_autofree char *path =
    g_test_build_filename (G_TEST_DIST, "promises", "format-1", "jitter-transfer.platter", NULL);
  g_autoptr (Document) document = document_load (path, NULL);
  g_autoptr (GError) error = NULL;
  g_autoptr (GPtrArray) knobs = sliders_list (document, &error);

  g_assert_no_error (error);
  g_assert_cmpuint (knobs->len, ==,
                    json_array_get_length (json_object_get_array_member (document->other, "sliders")));
}

static void
test_progress_of_format_1_is_found_and_read (void)
{
  const char *name = "149eee331b1f4b85.json";
  g_autofree char *stored = g_test_build_filename (G_TEST_DIST, "promises", "progress-1", name, NULL);
  g_autofree char *lesson_path = g_test_build_filename (G_TEST_DIST, "promises", "lessons-1", "1-flux", NULL);
  g_autofree char *folder = g_build_filename (g_get_user_data_dir (), "platterscope", "progress", NULL);
  g_autofree char *path = g_build_filename (folder, name, NULL), *text = NULL;
  g_autoptr (Lesson) lesson = lesson_load (lesson_path, NULL);

  g_mkdir_with_parents (folder, 0700);
  g_assert_true (g_file_get_contents (stored, &text, NULL, NULL) && g_file_set_contents (path, text, -1, NULL));

  g_autoptr (LessonProgress) progress = lesson_progress_load (lesson);
  g_assert_null (progress->fault);
  g_assert_cmpint (progress->step, ==, 4);
  g_assert_true (progress->records[4].solved);
  g_assert_cmpint (progress->records[4].n_hints, ==, 1);
  g_assert_cmpstr (progress->records[4].settings, ==, "HEAD.pw50 = 650ns");
}

int
main (int argc, char **argv)
{
  test_init (&argc, &argv);
  ADD_TEST ("promises", test_a_draft_of_format_1_opens);
  ADD_TEST ("promises", test_drafts_and_checksums_stay_where_and_what_they_are);
  ADD_TEST ("promises", test_sliders_of_format_1_are_all_there);
  ADD_TEST ("promises", test_progress_of_format_1_is_found_and_read);
  return g_test_run ();
}
