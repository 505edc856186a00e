/* The import options as rows. One about the file shows only once it is asked for or given.
 *
 * Signal: changed (whether by typing, which may go on) */
#pragma once

#include "paint/wave/capture-preview.h"

#include <adwaita.h>

#define APP_TYPE_IMPORT_FORM (app_import_form_get_type ())
G_DECLARE_FINAL_TYPE (AppImportForm, app_import_form, APP, IMPORT_FORM, AdwBin)

void app_import_form_start (AppImportForm *self, const ImportOptions *options);

const ImportOptions *app_import_form_options (AppImportForm *self);

/* The index of the chosen channel, or G_MAXUINT before there are any. */
guint app_import_form_channel (AppImportForm *self);

/* Offers the preview's channels. NULL hides the changes. */
void app_import_form_follow (AppImportForm *self, const CapturePreview *preview);

void app_import_form_ask (AppImportForm *self, ImportKey key);

/* As if the user had typed it. */
void app_import_form_enter (AppImportForm *self, ImportKey key, const char *text);
