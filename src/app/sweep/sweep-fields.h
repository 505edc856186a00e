/* The entries and drop-downs of the sweep window. */
#pragma once

#include "base/json-file.h"

#include <gtk/gtk.h>

/* Between a key and an entry. A blank entry is no key. */
void sweep_field_show (GtkEditable *entry, JsonObject *object, const char *key);
void sweep_field_take (GtkEditable *entry, JsonObject *object, const char *key);

/* Lets a drop-down of strings be narrower than its choice. */
void sweep_drop_down_shrink (GtkDropDown *drop_down);

/* Leaves it alone if it has these choices already, as it has after most edits. */
void sweep_drop_down_fill (GtkDropDown *drop_down, GtkStringList *choices);
