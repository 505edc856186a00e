#include "app/compare/compare-window.h"

void
compare_window_open (G_GNUC_UNUSED AppWindow *parent, G_GNUC_UNUSED AppSession *session)
{
}
