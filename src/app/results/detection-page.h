/* What was found in the open capture and why, with ways to decide otherwise, and leads where nothing was read. */
#pragma once

#include "app/session/session.h"

#include <adwaita.h>

#define APP_TYPE_DETECTION_PAGE (app_detection_page_get_type ())
G_DECLARE_FINAL_TYPE (AppDetectionPage, app_detection_page, APP, DETECTION_PAGE, AdwBin)

/* Follows the session from now on. */
AppDetectionPage *app_detection_page_new (AppSession *session);
