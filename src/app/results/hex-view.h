/* Bytes as hexadecimal and as text, side by side. Either column can be selected and copied.
 *
 * Signals:
 *   chosen  (int offset) the user clicked the byte, or pressed Enter on it */
#pragma once

#include <adwaita.h>
#include <stdbool.h>

#define APP_TYPE_HEX_VIEW (app_hex_view_get_type ())
G_DECLARE_FINAL_TYPE (AppHexView, app_hex_view, APP, HEX_VIEW, AdwBin)

/* `bytes` may be NULL. */
void app_hex_view_show (AppHexView *self, GBytes *bytes, bool verified);

/* Marks the byte and scrolls to it; -1 for none. */
void app_hex_view_mark (AppHexView *self, int offset);

/* Puts as many bytes on a line as fit in so many pixels. */
void app_hex_view_fit (AppHexView *self, int width);
