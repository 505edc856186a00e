/* One slider: its value, which can also be typed, and a popover for its name and range. */
#pragma once

#include "app/session/session.h"

#include <adwaita.h>

#define APP_TYPE_SLIDER_ROW (app_slider_row_get_type ())
G_DECLARE_FINAL_TYPE (AppSliderRow, app_slider_row, APP, SLIDER_ROW, AdwBin)

AppSliderRow *app_slider_row_new (AppSession *session);

/* Takes over `knob`, and shows the value that the session's document has. */
void app_slider_row_show (AppSliderRow *self, Knob *knob);

/* "ID.PARAM" */
const char *app_slider_row_name (AppSliderRow *self);
void app_slider_row_focus (AppSliderRow *self);
