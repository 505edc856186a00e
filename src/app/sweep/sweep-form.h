/* Choosing what to sweep and what to measure. */
#pragma once

#include "schematic/document.h"

#include <gtk/gtk.h>

#define APP_TYPE_SWEEP_FORM (app_sweep_form_get_type ())
G_DECLARE_FINAL_TYPE (AppSweepForm, app_sweep_form, APP, SWEEP_FORM, GtkBox)

/* Takes a copy of the document whose parameters and checks are on offer. What is filled in stays. */
void app_sweep_form_offer (AppSweepForm *self, const Document *document);

/* In the stored form. NULL starts a new sweep, of the first slider. */
void app_sweep_form_set (AppSweepForm *self, JsonObject *sweep);
JsonObject *app_sweep_form_get (AppSweepForm *self);

void app_sweep_form_set_name (AppSweepForm *self, const char *name);
