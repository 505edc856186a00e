#include "app/chooser.h"

#include "app/dialog.h"
#include "base/i18n.h"

#include <string.h>

#define CHOICE_KEY "file-choice"

/* Lives as the window's data until the handler is called. */
typedef struct {
  GtkFileChooserNative *chooser;
  GStrv suffixes; /* NULL for opening */
  GFile *file;
  ChoiceHandler handler;
  void *data;
} Choice;

static void
choice_free (void *data)
{
  Choice *choice = data;

  g_object_unref (choice->chooser);
  g_strfreev (choice->suffixes);
  g_clear_object (&choice->file);
  g_free (choice);
}

static void
finish (GtkWindow *parent, bool accepted)
{
  Choice *choice = g_object_steal_data (G_OBJECT (parent), CHOICE_KEY);

  choice->handler (choice->data, accepted ? choice->file : NULL);
  choice_free (choice);
}

bool
chooser_check_local (GtkWindow *parent, GFile *file, const char *heading)
{
  if (g_file_peek_path (file) != NULL)
    return true;

  g_autofree char *name = g_file_get_parse_name (file);
  g_autofree char *message = g_strdup_printf (_ ("“%s” is not on this computer. Use a folder here instead."), name);
  dialog_tell (parent, heading, message);
  return false;
}

static bool
has_suffix (const char *path, char **suffixes)
{
  g_autofree char *lower = g_ascii_strdown (path, -1);

  for (char **suffix = suffixes; *suffix != NULL; suffix++)
    if (g_str_has_suffix (lower, *suffix) && strlen (lower) > strlen (*suffix)
        && lower[strlen (lower) - strlen (*suffix) - 1] == '.')
      return true;
  return false;
}

static void
on_replace_answered (void *parent, const char *id, G_GNUC_UNUSED AdwMessageDialog *dialog)
{
  finish (parent, g_str_equal (id, "replace"));
}

/* The chooser has asked about replacing only the name as it was typed. */
static void
add_suffix (GtkWindow *parent, Choice *choice)
{
  static const Answer answers[] = { { "replace", N_ ("_Replace"), ADW_RESPONSE_DESTRUCTIVE }, { NULL } };
  g_autofree char *path = g_strconcat (g_file_peek_path (choice->file), ".", choice->suffixes[0], NULL);

  g_object_unref (choice->file);
  choice->file = g_file_new_for_path (path);
  if (!g_file_test (path, G_FILE_TEST_EXISTS)) {
    finish (parent, true);
    return;
  }

  g_autofree char *name = g_filename_display_basename (path);
  g_autofree char *message = g_strdup_printf (_ ("“%s” already exists. Replacing it loses what it holds."), name);
  dialog_ask (parent, _ ("Replace the File?"), message, answers, on_replace_answered, parent);
}

/* Hands over all but the last. */
static void
take_files (Choice *choice)
{
  g_autoptr (GListModel) files = gtk_file_chooser_get_files (GTK_FILE_CHOOSER (choice->chooser));

  for (guint i = 0; i < g_list_model_get_n_items (files); i++) {
    g_autoptr (GFile) before = g_steal_pointer (&choice->file);
    if (before != NULL)
      choice->handler (choice->data, before);
    choice->file = g_list_model_get_item (files, i);
  }
}

static void
on_response (GtkWindow *parent, int response)
{
  Choice *choice = g_object_get_data (G_OBJECT (parent), CHOICE_KEY);

  if (response == GTK_RESPONSE_ACCEPT)
    take_files (choice);
  if (choice->file == NULL || choice->suffixes == NULL)
    finish (parent, choice->file != NULL);
  else if (!chooser_check_local (parent, choice->file, _ ("Cannot Save")))
    finish (parent, false);
  else if (has_suffix (g_file_peek_path (choice->file), choice->suffixes))
    finish (parent, true);
  else
    add_suffix (parent, choice);
}

static void
add_filters (GtkFileChooser *chooser, const FileKind *kind)
{
  g_autoptr (GtkFileFilter) wanted = gtk_file_filter_new (), all = gtk_file_filter_new ();

  gtk_file_filter_set_name (wanted, kind->kind);
  for (const char *const *suffix = kind->suffixes; *suffix != NULL; suffix++)
    gtk_file_filter_add_suffix (wanted, *suffix);
  gtk_file_chooser_add_filter (chooser, wanted);
  gtk_file_filter_set_name (all, _ ("All Files"));
  gtk_file_filter_add_pattern (all, "*");
  gtk_file_chooser_add_filter (chooser, all);
}

/* NULL, having called the handler, if the window is already choosing. */
static Choice *
begin (GtkWindow *parent, const FileKind *kind, GtkFileChooserAction action, ChoiceHandler handler, void *data)
{
  if (g_object_get_data (G_OBJECT (parent), CHOICE_KEY) != NULL) {
    handler (data, NULL);
    return NULL;
  }

  Choice *choice = g_new (Choice, 1);
  *choice = (Choice){ gtk_file_chooser_native_new (kind->title, parent, action, NULL, NULL), .handler = handler,
                      .data = data };
  g_object_set_data_full (G_OBJECT (parent), CHOICE_KEY, choice, choice_free);
  if (kind->suffixes != NULL)
    add_filters (GTK_FILE_CHOOSER (choice->chooser), kind);
  g_signal_connect_object (choice->chooser, "response", G_CALLBACK (on_response), parent, G_CONNECT_SWAPPED);
  gtk_native_dialog_set_modal (GTK_NATIVE_DIALOG (choice->chooser), TRUE);
  return choice;
}

void
chooser_open (GtkWindow *parent, const FileKind *kind, ChoiceHandler handler, void *data)
{
  Choice *choice = begin (parent, kind, GTK_FILE_CHOOSER_ACTION_OPEN, handler, data);

  if (choice != NULL)
    gtk_native_dialog_show (GTK_NATIVE_DIALOG (choice->chooser));
}

void
chooser_open_several (GtkWindow *parent, const FileKind *kind, ChoiceHandler handler, void *data)
{
  Choice *choice = begin (parent, kind, GTK_FILE_CHOOSER_ACTION_OPEN, handler, data);

  if (choice == NULL)
    return;
  gtk_file_chooser_set_select_multiple (GTK_FILE_CHOOSER (choice->chooser), TRUE);
  gtk_native_dialog_show (GTK_NATIVE_DIALOG (choice->chooser));
}

void
chooser_open_folder (GtkWindow *parent, const char *title, ChoiceHandler handler, void *data)
{
  Choice *choice = begin (parent, &(FileKind){ title }, GTK_FILE_CHOOSER_ACTION_SELECT_FOLDER, handler, data);

  if (choice != NULL)
    gtk_native_dialog_show (GTK_NATIVE_DIALOG (choice->chooser));
}

void
chooser_save_beside (GtkWindow *parent, const FileKind *kind, const char *source, const char *stem,
                     ChoiceHandler handler, void *data)
{
  Choice *choice = begin (parent, kind, GTK_FILE_CHOOSER_ACTION_SAVE, handler, data);
  g_autofree char *name = g_strconcat (stem, ".", kind->suffixes[0], NULL);
  g_autofree char *folder = source != NULL ? g_path_get_dirname (source) : NULL;

  if (choice == NULL)
    return;
  choice->suffixes = g_strdupv ((char **) kind->suffixes);
  if (folder != NULL && g_file_test (folder, G_FILE_TEST_IS_DIR)) {
    g_autoptr (GFile) file = g_file_new_for_path (folder);
    gtk_file_chooser_set_current_folder (GTK_FILE_CHOOSER (choice->chooser), file, NULL);
  }
  gtk_file_chooser_set_current_name (GTK_FILE_CHOOSER (choice->chooser),
                                     g_strdelimit (name, G_DIR_SEPARATOR_S, '-'));
  gtk_native_dialog_show (GTK_NATIVE_DIALOG (choice->chooser));
}

void
chooser_save (GtkWindow *parent, const FileKind *kind, const Contents *contents, ChoiceHandler handler, void *data)
{
  const char *source = contents_source (contents);
  const char *dot = source != NULL ? strrchr (contents->title, '.') : NULL;
  g_autofree char *stem =
    dot != NULL ? g_strndup (contents->title, dot - contents->title) : g_strdup (contents->title);

  chooser_save_beside (parent, kind, source, stem, handler, data);
}
