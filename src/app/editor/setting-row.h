/* One setting in the inspector: its field, its help, and the reason when a value is refused. */
#pragma once

#include "app/session/session.h"
#include "schematic/edit/form.h"

#include <adwaita.h>

#define APP_TYPE_SETTING_ROW (app_setting_row_get_type ())
G_DECLARE_FINAL_TYPE (AppSettingRow, app_setting_row, APP, SETTING_ROW, AdwBin)

AppSettingRow *app_setting_row_new (AppSession *session, Setting *setting);

/* Takes a later form's version of the setting. What is being typed stays, unless the value itself has changed. */
void app_setting_row_update (AppSettingRow *self, Setting *setting);

const Setting *app_setting_row_setting (AppSettingRow *self);

/* Selects the field's text, so that typing replaces it. */
void app_setting_row_focus (AppSettingRow *self);

/* Applies what has been typed. A capture is read in the background first, unless `at_once`. */
void app_setting_row_commit (AppSettingRow *self, bool at_once);

/* Why the text in the field is not in force, or NULL. */
const char *app_setting_row_refusal (AppSettingRow *self);

/* False while the field holds what was refused, or names a file that is being read. */
bool app_setting_row_is_settled (AppSettingRow *self);

/* For when the document has gone: the row makes no more edits. */
void app_setting_row_detach (AppSettingRow *self);
