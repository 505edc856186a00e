/* A searchable list of a run's nets and probes, with a tick beside those that have a row.
 *
 * Signals:
 *   picked  (Signal pointer, wanted) the user wants its row shown, or removed */
#pragma once

#include "paint/wave-row.h"

#include <gtk/gtk.h>

#define APP_TYPE_SIGNAL_PICKER (app_signal_picker_get_type ())
G_DECLARE_FINAL_TYPE (AppSignalPicker, app_signal_picker, APP, SIGNAL_PICKER, GtkPopover)

/* Both are borrowed until the next call, and may be NULL together. */
void app_signal_picker_set_choices (AppSignalPicker *self, const Recording *recording, const GPtrArray *rows);
