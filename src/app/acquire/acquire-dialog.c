#include "app/acquire/acquire-dialog.h"

void
acquire_dialog_open (G_GNUC_UNUSED AppWindow *parent)
{
}
