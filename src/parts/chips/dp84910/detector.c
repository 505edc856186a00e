#include "parts/chips/dp84910/dp84910.h"

void
dp_detector_take_block (G_GNUC_UNUSED Part *part, G_GNUC_UNUSED Dp84910 *self, G_GNUC_UNUSED gint64 first,
                        G_GNUC_UNUSED int count, G_GNUC_UNUSED const float *chan)
{
}
