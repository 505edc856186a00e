#include "app/dialog.h"

#include "base/i18n.h"

static AdwMessageDialog *
dialog_new (GtkWindow *parent, const char *heading, const char *text, const char *way_out)
{
  AdwMessageDialog *dialog = ADW_MESSAGE_DIALOG (adw_message_dialog_new (parent, heading, text));

  adw_message_dialog_add_response (dialog, "cancel", way_out);
  adw_message_dialog_set_default_response (dialog, "cancel");
  adw_message_dialog_set_close_response (dialog, "cancel");
  gtk_window_set_title (GTK_WINDOW (dialog), heading);
  return dialog;
}

void
dialog_tell (GtkWindow *parent, const char *heading, const char *message)
{
  g_autofree char *text = g_utf8_make_valid (message, -1);

  gtk_window_present (GTK_WINDOW (dialog_new (parent, heading, text, _ ("_Close"))));
  g_debug ("Failed: %s", text);
}

GtkWidget *
dialog_ask (GtkWindow *parent, const char *heading, const char *message, const Answer *answers,
            AnswerHandler handler, void *object)
{
  AdwMessageDialog *dialog = dialog_new (parent, heading, message, _ ("_Cancel"));

  for (const Answer *answer = answers; answer->id != NULL; answer++) {
    adw_message_dialog_add_response (dialog, answer->id, _ (answer->label));
    adw_message_dialog_set_response_appearance (dialog, answer->id, answer->appearance);
    if (answer->appearance == ADW_RESPONSE_SUGGESTED)
      adw_message_dialog_set_default_response (dialog, answer->id);
  }
  g_signal_connect_object (dialog, "response", G_CALLBACK (handler), object, G_CONNECT_SWAPPED);
  gtk_window_present (GTK_WINDOW (dialog));
  g_debug ("Asked: %s", message);
  return GTK_WIDGET (dialog);
}
