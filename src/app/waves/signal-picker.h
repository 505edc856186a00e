/* A searchable tree of a run's nets, pins and probes, with a tick beside those that have a row.
 *
 * Signals:
 *   picked  (SignalNode pointer, wanted) the user wants this leaf's row shown, or removed */
#pragma once

#include "paint/wave/signal-tree.h"
#include "paint/wave/wave-list.h"

#include <gtk/gtk.h>

#define APP_TYPE_SIGNAL_PICKER (app_signal_picker_get_type ())
G_DECLARE_FINAL_TYPE (AppSignalPicker, app_signal_picker, APP, SIGNAL_PICKER, GtkPopover)

/* The list, whose recording is what there is to choose from, is borrowed until the next call. `netlist` is NULL for
 * a bare capture. */
void app_signal_picker_set_choices (AppSignalPicker *self, const WaveList *list, Netlist *netlist);
