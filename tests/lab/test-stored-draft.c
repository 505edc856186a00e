#include "lab/examples.h"
#include "lab/stored-draft.h"
#include "schematic/document-file.h"
#include "support/support.h"

#include <glib/gstdio.h>

static StoredDraft *
written (const char *title)
{
  g_autoptr (Document) document = examples_open ("read-board", NULL);
  StoredDraft *draft = stored_draft_new ();

  g_assert_true (stored_draft_write (draft, document, &(DraftOrigin){ (char *) title }, NULL));
  return draft;
}

static guint
count_abandoned (void)
{
  g_autoptr (GPtrArray) entries = stored_draft_list_abandoned ();

  return entries->len;
}

static char *
only_path (void)
{
  g_autoptr (GPtrArray) entries = stored_draft_list_abandoned ();

  g_assert_cmpuint (entries->len, ==, 1);
  return g_strdup (((DraftEntry *) entries->pdata[0])->path);
}

/* Removing the folder proves that nothing else is left in it. */
static void
discard_all (void)
{
  g_autoptr (GPtrArray) entries = stored_draft_list_abandoned ();
  g_autofree char *folder = stored_draft_folder ();

  for (guint i = 0; i < entries->len; i++)
    stored_draft_discard (stored_draft_claim (((DraftEntry *) entries->pdata[i])->path, NULL));
  g_assert_cmpint (g_rmdir (folder), ==, 0);
}

static void
test_a_draft_gives_back_the_exact_document (void)
{
  stored_draft_free (written ("\"<b>&µ\n"));

  g_autofree char *path = only_path ();
  g_auto (DraftOrigin) origin = { 0 };
  g_autoptr (Document) original = examples_open ("read-board", NULL);
  g_autoptr (Document) restored = stored_draft_read (path, &origin, NULL);
  g_autofree char *before = document_to_text (original), *after = document_to_text (restored);

  g_assert_cmpstr (after, ==, before);
  g_assert_cmpstr (origin.title, ==, "\"<b>&µ\n");
  g_assert_null (origin.file);
  g_assert_true (g_path_is_absolute (restored->folder));
  discard_all ();
}

static void
test_only_drafts_without_an_owner_are_offered (void)
{
  StoredDraft *first = written ("first"), *second = written ("second");
  GError *error = NULL;

  g_assert_cmpuint (count_abandoned (), ==, 0);
  stored_draft_free (first);

  g_autofree char *path = only_path ();
  stored_draft_free (second);
  g_assert_cmpuint (count_abandoned (), ==, 2);

  StoredDraft *claimed = stored_draft_claim (path, NULL);
  g_assert_cmpuint (count_abandoned (), ==, 1);
  g_assert_null (stored_draft_claim (path, &error));
  assert_failed (error, ERROR_USAGE, "open in another window");
  stored_draft_discard (claimed);
  g_assert_null (stored_draft_claim (path, &error));
  assert_failed (error, ERROR_UNREADABLE, "saved or discarded");
  discard_all ();
}

static void
test_a_draft_from_a_newer_version_is_listed_and_refused (void)
{
  stored_draft_free (written ("old"));

  g_autofree char *path = only_path ();
  g_auto (DraftOrigin) origin = { 0 };
  GError *error = NULL;

  g_assert_true (g_file_set_contents (path, "{\"format\": 999}", -1, NULL));
  g_assert_cmpuint (count_abandoned (), ==, 1);
  g_assert_null (stored_draft_read (path, &origin, &error));
  assert_failed (error, ERROR_NEWER_FORMAT, ".draft");
  discard_all ();
}

static void
test_a_full_disk_keeps_the_last_draft (void)
{
  StoredDraft *draft = written ("kept");
  g_autoptr (Document) document = examples_open ("round-trip", NULL);
  g_autoptr (GError) error = NULL;

  set_disk_full (true);
  stored_draft_write (draft, document, &(DraftOrigin){ (char *) "lost" }, &error);
  set_disk_full (false);
  assert_failed (error, ERROR_UNWRITABLE, "has room");
  stored_draft_free (draft);

  g_autofree char *path = only_path ();
  g_auto (DraftOrigin) origin = { 0 };
  g_autoptr (Document) restored = stored_draft_read (path, &origin, NULL);
  g_assert_nonnull (restored);
  g_assert_cmpstr (origin.title, ==, "kept");
  discard_all ();
}

int
main (int argc, char **argv)
{
  test_init (&argc, &argv);
  ADD_TEST ("draft", test_a_draft_gives_back_the_exact_document);
  ADD_TEST ("draft", test_only_drafts_without_an_owner_are_offered);
  ADD_TEST ("draft", test_a_draft_from_a_newer_version_is_listed_and_refused);
  ADD_TEST ("draft", test_a_full_disk_keeps_the_last_draft);
  return g_test_run ();
}
