/* One thing that was found in a capture, with the reason, and a field in which to decide otherwise. */
#pragma once

#include "app/session/contents.h"

#include <adwaita.h>

#define APP_TYPE_CHOICE_ROW (app_choice_row_get_type ())
G_DECLARE_FINAL_TYPE (AppChoiceRow, app_choice_row, APP, CHOICE_ROW, AdwBin)

AppChoiceRow *app_choice_row_new (int choice);

/* `contents` has a plan. Nothing of it is kept. */
void app_choice_row_show (AppChoiceRow *self, const Contents *contents);

/* Puts the text that was tried back in the field, with why it will not do. */
void app_choice_row_refuse (AppChoiceRow *self, const char *text, const char *message);
