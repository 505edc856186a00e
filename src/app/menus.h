/* Menus. One of GTK 4.8's popover menus never lets go of a section that it has held, so menus with sections are
 * either in menus.ui, which all windows share, or made with menu_append_section(). */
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

/* The section is emptied when `menu` goes. `label` may be NULL. */
void menu_append_section (GMenu *menu, const char *label, GMenu *section);

/* For a label that is the user's text, and so has no mnemonic. `target` is floating. */
void menu_append_plain (GMenu *menu, const char *label, const char *action, GVariant *target);
