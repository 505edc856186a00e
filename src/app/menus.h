/* Menus. One of GTK 4.8's popover menus never lets go of a section that it has held, so fixed menus with
 * sections are in menus.ui, which all windows share. One that is made afresh leaks its few items: emptying a
 * section as its menu goes would make GTK use a freed widget. */
#pragma once

#include <gtk/gtk.h>

/* By its id in menus.ui. */
GMenu *menus_get (const char *id);

/* Gives the button that menu. Its widgets are made when it is first opened. */
void menus_offer (GtkMenuButton *button, const char *id);

/* Likewise for a GtkPopoverMenu, before each time that it pops up. */
void menus_fill (GtkPopover *popover, const char *id);

/* Points any popover at a pixel of `widget`, and shows it. */
void popover_pop_up_at (GtkPopover *popover, GtkWidget *widget, double x, double y);

/* For a label that is the user's text, and so has no mnemonic. `target` is floating. */
void menu_append_plain (GMenu *menu, const char *label, const char *action, GVariant *target);
