#include "app/disk/disk-window.h"

bool
disk_window_suits (G_GNUC_UNUSED const char *path)
{
  return false;
}

void
disk_window_open (G_GNUC_UNUSED AppWindow *parent, G_GNUC_UNUSED const char *const *paths)
{
}
