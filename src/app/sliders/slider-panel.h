/* The open schematic's sliders. It is hidden while there are none. */
#pragma once

#include "app/session/session.h"

#include <adwaita.h>

#define APP_TYPE_SLIDER_PANEL (app_slider_panel_get_type ())
G_DECLARE_FINAL_TYPE (AppSliderPanel, app_slider_panel, APP, SLIDER_PANEL, AdwBin)

/* Adds the actions "pin", which pins or unpins "ID.PARAM", and "focus-slider", which takes such a name or "" for
 * the first. */
void app_slider_panel_attach (AppSliderPanel *self, AppSession *session, GActionMap *actions);
