/* Writing a file for the user, away from the main loop. */
#pragma once

#include "app/session/session.h"

#include <gtk/gtk.h>

/* Runs in a worker, so `job` must share nothing that the main thread changes. */
typedef bool (*ExportWork) (const char *path, const void *job, GError **error);

/* Takes over the job, and tells the user how it went. Refuses a file that the session reads. */
void exporter_start (GtkWindow *window, AppSession *session, const char *path, ExportWork work, void *job,
                     GDestroyNotify free_job);

/* The same, and `report` then says more of a success. Its window is NULL if that has been closed meanwhile. */
typedef void (*ExportReport) (GtkWindow *window, const void *job);
void exporter_start_reporting (GtkWindow *window, AppSession *session, const char *path, ExportWork work,
                               ExportReport report, void *job, GDestroyNotify free_job);

/* For a picture of that name: a PNG is made sharp on a dense screen and in print. */
double exporter_picture_scale (const char *path);
