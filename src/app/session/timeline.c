#include "app/session/timeline.h"

struct _AppTimeline {
  GObject parent;
  SimTime first, second;
  const WaveScene *scene;
};

static guint cursors_moved_signal, rows_changed_signal, sought_signal;

G_DEFINE_FINAL_TYPE (AppTimeline, app_timeline, G_TYPE_OBJECT)

SimTime
app_timeline_first_cursor (AppTimeline *self)
{
  return self->first;
}

SimTime
app_timeline_second_cursor (AppTimeline *self)
{
  return self->second;
}

void
app_timeline_set_cursors (AppTimeline *self, SimTime first, SimTime second)
{
  if (first == self->first && second == self->second)
    return;
  self->first = first;
  self->second = second;
  g_signal_emit (self, cursors_moved_signal, 0);
}

bool
app_timeline_range (AppTimeline *self, SimTime *from, SimTime *to)
{
  if (self->first == TIME_NEVER || self->second == TIME_NEVER || self->first == self->second)
    return false;
  *from = MIN (self->first, self->second);
  *to = MAX (self->first, self->second);
  return true;
}

void
app_timeline_seek (AppTimeline *self, const Sight *sight)
{
  g_signal_emit (self, sought_signal, 0, sight);
  app_timeline_set_cursors (self, sight->from, sight->measures ? sight->to : TIME_NEVER);
}

const WaveRow *
app_timeline_row (AppTimeline *self)
{
  const WaveScene *scene = self->scene;

  return scene != NULL && (guint) scene->selected < scene->rows->len ? scene->rows->pdata[scene->selected] : NULL;
}

void
app_timeline_follow_rows (AppTimeline *self, const WaveScene *scene)
{
  self->scene = scene;
  if (scene != NULL)
    g_signal_emit (self, rows_changed_signal, 0);
}

static void
app_timeline_class_init (G_GNUC_UNUSED AppTimelineClass *class)
{
  cursors_moved_signal =
    g_signal_new ("cursors-moved", APP_TYPE_TIMELINE, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
  rows_changed_signal =
    g_signal_new ("rows-changed", APP_TYPE_TIMELINE, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
  sought_signal = g_signal_new ("sought", APP_TYPE_TIMELINE, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 1,
                                G_TYPE_POINTER);
}

static void
app_timeline_init (AppTimeline *self)
{
  self->first = self->second = TIME_NEVER;
}

AppTimeline *
app_timeline_new (void)
{
  return g_object_new (APP_TYPE_TIMELINE, NULL);
}
