#include "app/draft-offer.h"

#include "app/dialog.h"
#include "base/i18n.h"

#define PATH_KEY "draft-path"

char *
draft_offer_time (const DraftEntry *entry)
{
  g_autoptr (GDateTime) time = g_date_time_new_from_unix_local (entry->time);

  /* Translators: a format for g_date_time_format(). */
  return time != NULL ? g_date_time_format (time, _ ("%-d %B %Y at %H:%M")) : g_strdup (_ ("an unknown time"));
}

static void
on_answered (void *asker, const char *id, AdwMessageDialog *dialog)
{
  g_autoptr (GError) error = NULL;

  if (!g_str_equal (id, "discard"))
    return;

  StoredDraft *draft = stored_draft_claim (g_object_get_data (G_OBJECT (dialog), PATH_KEY), &error);
  if (draft != NULL)
    stored_draft_discard (draft);
  else
    dialog_tell (GTK_WINDOW (gtk_widget_get_root (asker)), _ ("Cannot Discard the Draft"), error->message);
  gtk_widget_activate_action (asker, "drafts.list", NULL);
}

void
draft_offer_discard (GtkWidget *asker, const char *path)
{
  static const Answer answers[] = { { "discard", N_ ("_Discard"), ADW_RESPONSE_DESTRUCTIVE }, { NULL } };
  GtkWidget *dialog = dialog_ask (GTK_WINDOW (gtk_widget_get_root (asker)), _ ("Discard the Unsaved Work?"),
                                  _ ("It cannot be brought back."), answers, on_answered, asker);

  g_object_set_data_full (G_OBJECT (dialog), PATH_KEY, g_strdup (path), g_free);
}
