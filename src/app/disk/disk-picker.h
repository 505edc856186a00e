/* The lists of a disk's tracks, of those still needed, and of its captures.
 *
 * Signals:
 *   chosen  (int track, int source) an index into one of the summary's two lists, and -1 for the other
 *   opened  the user wants to see what is chosen */
#pragma once

#include "lab/disk/disk-summary.h"

#include <adwaita.h>

#define APP_TYPE_DISK_PICKER (app_disk_picker_get_type ())
G_DECLARE_FINAL_TYPE (AppDiskPicker, app_disk_picker, APP, DISK_PICKER, AdwBin)

/* The summary must last until the next call. */
void app_disk_picker_show (AppDiskPicker *self, const DiskSummary *summary);

/* Marks the track or the source, whichever the list has; either may be -1. */
void app_disk_picker_select (AppDiskPicker *self, int track, int source, bool scrolls);
void app_disk_picker_show_needed (AppDiskPicker *self);

/* Such as "Cylinder 39, head 1". */
char *disk_picker_title (const DiskTrack *track);
