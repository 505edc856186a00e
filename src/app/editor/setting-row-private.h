/* What setting-row.c shares with setting-row-files.c. */
#pragma once

#include "app/editor/setting-row.h"

struct _AppSettingRow {
  AdwBin parent;
  GtkLabel *label, *reason, *help;
  GtkBox *line;
  GtkEntry *entry;
  GtkWidget *text_frame, *browse_button, *spinner;
  GtkTextView *text_view;
  GtkDropDown *drop_down;
  GtkMenuButton *shipped_button;
  GtkToggleButton *pin_button;
  GtkWidget *field; /* whichever of the entry, the text view and the drop-down is in use */

  AppSession *session; /* NULL once detached */
  Setting *setting;
  char *in_force; /* the text that the document has */
  char *tried;    /* the text that was refused, or whose file is being read; otherwise NULL */
  bool filling;   /* the field is being changed, and not by the user */
  GCancellable *reading;
  GtkFileChooserNative *chooser;
};

/* Edits the document, or shows why not. */
void setting_row_apply (AppSettingRow *self, const char *text);
/* As if the user had typed it and pressed Enter. */
void setting_row_enter_text (AppSettingRow *self, const char *text);
/* `reason` may be NULL. */
void setting_row_show_refusal (AppSettingRow *self, const char *reason);
void setting_row_forget_attempt (AppSettingRow *self);
/* Also puts the text that is in force back in the field. */
void setting_row_revert (AppSettingRow *self);

void setting_row_read_then_apply (AppSettingRow *self, const char *text);
void setting_row_browse (AppSettingRow *self);
