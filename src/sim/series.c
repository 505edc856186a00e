#include "sim/series.h"

typedef struct {
  guint32 drivers[4];
  Level pull;
} Reach;

void
series_unsettle (Simulation *sim, Net *net)
{
  if (net->unsettled)
    return;
  kernel_unsettle (sim, net);
  for (guint i = 0; i < net->neighbours->len; i++)
    series_unsettle (sim, net->neighbours->pdata[i]);
}

/* A driven net hides whatever lies beyond it. */
static void
gather (Net *net, Reach *reach)
{
  if (net->visited)
    return;
  net->visited = true;
  reach->pull = net->pull != LEVEL_Z ? (Level) net->pull : reach->pull;
  for (size_t level = 0; level < G_N_ELEMENTS (net->drivers); level++)
    reach->drivers[level] += net->drivers[level];
  for (guint i = 0; i < net->neighbours->len && drivers_level (net->drivers) == LEVEL_Z; i++)
    gather (net->neighbours->pdata[i], reach);
}

static void
forget (Net *net)
{
  if (!net->visited)
    return;
  net->visited = false;
  for (guint i = 0; i < net->neighbours->len; i++)
    forget (net->neighbours->pdata[i]);
}

Level
series_level (Net *net)
{
  Reach reach = { .pull = LEVEL_Z };

  gather (net, &reach);
  forget (net);
  return drivers_level (reach.drivers) != LEVEL_Z ? drivers_level (reach.drivers) : reach.pull;
}
