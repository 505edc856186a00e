/* What acquire-dialog.c shares with acquire-form.c. */
#pragma once

#include "app/acquire/acquire-dialog.h"
#include "capture/sigrok/acquisition.h"

/* A recording, which belongs to its task. */
typedef struct {
  Acquisition request;
  GPtrArray *devices; /* keeps the request's device alive */
  GStrv channels;
  char *path;
  atomic_bool stop;
  Progress progress;
  Acquired result;
} Take;

#define APP_TYPE_ACQUIRE_DIALOG (app_acquire_dialog_get_type ())
G_DECLARE_FINAL_TYPE (AppAcquireDialog, app_acquire_dialog, APP, ACQUIRE_DIALOG, AdwWindow)

struct _AppAcquireDialog {
  AdwWindow parent;
  GtkWidget *form, *start, *stop, *bar, *status;
  AdwComboRow *device_row, *rate_row;
  AdwActionRow *scan_row, *file_row;
  GtkEditable *driver_row, *length_row;
  GtkFlowBox *channels;
  GtkSpinner *spinner;

  GPtrArray *devices;
  char *path;
  GCancellable *working; /* while it scans or records */
  Take *take;
  guint ticker;
};

/* What the form asks for. NULL if that cannot be done; with no device, there is no error either. */
Take *acquire_form_take (const AppAcquireDialog *self, GError **error);
void take_free (Take *self);

/* Says what the form asks for, or what is wrong with it, and allows starting accordingly. */
void acquire_form_review (AppAcquireDialog *self);
void acquire_form_say (AppAcquireDialog *self, const char *text, bool is_fault);

void acquire_form_show_devices (AppAcquireDialog *self, GPtrArray *devices, bool was_scan);
void acquire_form_suggest_path (AppAcquireDialog *self);
void acquire_form_class_init (GtkWidgetClass *widget_class);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Take, take_free)
