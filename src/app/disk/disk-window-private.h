/* What the files of the disk window share. */
#pragma once

#include "app/disk/disk-picker.h"
#include "app/disk/disk-window.h"
#include "base/i18n.h"

#define APP_TYPE_DISK_WINDOW (app_disk_window_get_type ())
G_DECLARE_FINAL_TYPE (AppDiskWindow, app_disk_window, APP, DISK_WINDOW, AdwApplicationWindow)

typedef struct DiskWork DiskWork;

struct _AppDiskWindow {
  AdwApplicationWindow parent;
  AdwWindowTitle *title;
  AdwToastOverlay *toasts;
  GtkStack *stack;
  GtkDrawingArea *map;
  AppDiskPicker *picker;
  GtkLabel *notice, *count, *chosen_title, *chosen_detail, *chosen_source;
  GtkProgressBar *progress;
  GtkWidget *cancel, *resume, *retry;

  GWeakRef viewer; /* the AppWindow that tracks open in */
  Disk *disk;
  DiskSummary *summary;
  GPtrArray *paths; /* that the user has named */
  TrackPlace place; /* of the chosen track; its cylinder is -1 for none */
  int source;       /* that the user chose instead, or -1 */
  bool is_closed, is_saving;

  DiskWork *work; /* NULL unless it is reading */
  bool starts_again;
  guint timer, revision;
};

/* Shows the disk as it is now. */
void disk_window_refresh (AppDiskWindow *self);
void disk_window_show_state (AppDiskWindow *self);

/* Looks through the paths again, and reads whatever has not been read. */
void disk_window_read (AppDiskWindow *self, bool retries);
void disk_window_cancel (AppDiskWindow *self);

void disk_window_save_image (AppDiskWindow *self);
void disk_window_save_unverified (AppDiskWindow *self);
