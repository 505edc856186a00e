/* Shows a capture's preview. The wheel zooms it, and dragging pans it. */
#pragma once

#include "paint/wave/capture-preview.h"

#include <gtk/gtk.h>

#define APP_TYPE_PREVIEW_AREA (app_preview_area_get_type ())
G_DECLARE_FINAL_TYPE (AppPreviewArea, app_preview_area, APP, PREVIEW_AREA, GtkDrawingArea)

/* Takes over `preview`. The zoom stays while the capture's length does. */
void app_preview_area_show (AppPreviewArea *self, CapturePreview *preview);

/* NULL before the first. */
const CapturePreview *app_preview_area_preview (AppPreviewArea *self);
WaveViewport app_preview_area_viewport (AppPreviewArea *self);
