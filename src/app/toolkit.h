/* Ways round faults in GTK 4.8. */
#pragma once

#include <gtk/gtk.h>

/* Those that hold for all widgets from now on. */
void toolkit_start (void);

/* While a child is hidden, GTK 4.8 still takes the presses where the handle last was, which leaves a dead strip
 * across the other child. This ends that in every paned that holds the widget. */
void paned_release_hidden_handles (GtkWidget *widget);

/* For a pane that pushes others aside as it appears. GTK 4.8 would move an open popover along before it narrows
 * them, and cannot place one beyond the screen, so this closes it first. */
void pane_close_popovers_on_showing (GtkWidget *pane);
