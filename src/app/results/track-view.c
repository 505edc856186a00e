#include "app/results/track-view.h"

#include "base/i18n.h"
#include "paint/sector-text.h"

struct _AppTrackView {
  GtkDrawingArea parent;
  TrackMap map;
  guint n_reached;
};

static guint chosen_signal;

G_DEFINE_FINAL_TYPE (AppTrackView, app_track_view, GTK_TYPE_DRAWING_AREA)

static TrackMap
sized_map (AppTrackView *self)
{
  TrackMap map = self->map;

  map.width = gtk_widget_get_width (GTK_WIDGET (self));
  map.height = gtk_widget_get_height (GTK_WIDGET (self));
  return map;
}

static void
draw (GtkDrawingArea *area, cairo_t *cr, G_GNUC_UNUSED int width, G_GNUC_UNUSED int height,
      G_GNUC_UNUSED void *data)
{
  TrackMap map = sized_map (APP_TRACK_VIEW (area));

  if (map.survey != NULL)
    track_map_paint (cr, &map, palette_get (adw_style_manager_get_dark (adw_style_manager_get_default ())));
}

void
app_track_view_show (AppTrackView *self, const TrackMap *map)
{
  const TrackMap *old = &self->map;
  guint n_reached = map->survey != NULL ? track_map_count_reached (map) : 0;

  /* A long run soon grows beyond the rings. */
  if (n_reached != self->n_reached || map->survey != old->survey || map->revolution != old->revolution
      || map->duration != old->duration || map->cursor != old->cursor || map->chosen != old->chosen)
    gtk_widget_queue_draw (GTK_WIDGET (self));
  self->map = *map;
  self->n_reached = n_reached;
}

static SimTime
time_at (AppTrackView *self, double x, double y)
{
  TrackMap map = sized_map (self);

  return map.survey != NULL ? track_map_time_at (&map, x, y) : TIME_NEVER;
}

static void
on_pressed (AppTrackView *self, G_GNUC_UNUSED int n_presses, double x, double y)
{
  SimTime time = time_at (self, x, y);

  if (time != TIME_NEVER)
    g_signal_emit (self, chosen_signal, 0, time);
}

static gboolean
on_query_tooltip (AppTrackView *self, int x, int y, G_GNUC_UNUSED gboolean from_keys, GtkTooltip *tooltip)
{
  int index = self->map.survey != NULL ? survey_find (self->map.survey, time_at (self, x, y)) : -1;

  if (index < 0) {
    gtk_tooltip_set_text (tooltip,
                          _ ("The track, clockwise from the start of the run; the outer ring comes first"));
    return TRUE;
  }

  const SurveyEntry *entry = survey_entry (self->map.survey, (guint) index);
  g_autofree char *text = sector_text_tooltip (entry);
  gtk_tooltip_set_text (tooltip, text);
  return TRUE;
}

static void
app_track_view_class_init (AppTrackViewClass *class)
{
  chosen_signal = g_signal_new ("chosen", APP_TYPE_TRACK_VIEW, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE,
                                1, G_TYPE_INT64);
  gtk_widget_class_set_accessible_role (GTK_WIDGET_CLASS (class), GTK_ACCESSIBLE_ROLE_IMG);
}

static void
app_track_view_init (AppTrackView *self)
{
  GtkGesture *click = gtk_gesture_click_new ();

  gtk_drawing_area_set_draw_func (GTK_DRAWING_AREA (self), draw, NULL, NULL);
  gtk_accessible_update_property (GTK_ACCESSIBLE (self), GTK_ACCESSIBLE_PROPERTY_LABEL, _ ("Track map"), -1);
  gtk_widget_set_has_tooltip (GTK_WIDGET (self), TRUE);
  g_signal_connect (self, "query-tooltip", G_CALLBACK (on_query_tooltip), NULL);
  g_signal_connect_swapped (click, "pressed", G_CALLBACK (on_pressed), self);
  gtk_widget_add_controller (GTK_WIDGET (self), GTK_EVENT_CONTROLLER (click));
  g_signal_connect_object (adw_style_manager_get_default (), "notify::dark", G_CALLBACK (gtk_widget_queue_draw),
                           self, G_CONNECT_SWAPPED);
}
