#include "app/import/load-bar.h"

#include "app/application.h"
#include "base/i18n.h"

enum { TICK_MS = 100, TICKS_UNSEEN = 3 };

struct _AppLoadBar {
  AdwBin parent;
  GtkProgressBar *bar;
  AppSession *session;
  guint timer, n_ticks;
};

G_DEFINE_FINAL_TYPE (AppLoadBar, app_load_bar, ADW_TYPE_BIN)

static gboolean
on_tick (void *data)
{
  AppLoadBar *self = data;
  double fraction = app_session_load_progress (self->session);
  bool is_reading = fraction > 0 && fraction < 1;
  g_autofree char *text = is_reading ? g_strdup_printf (_ ("Reading the capture: %.0f %%"), floor (100 * fraction))
                                     : g_strdup (fraction > 0 ? _ ("Studying the capture…") : _ ("Opening…"));

  gtk_progress_bar_set_text (self->bar, text);
  if (is_reading)
    gtk_progress_bar_set_fraction (self->bar, fraction);
  else
    gtk_progress_bar_pulse (self->bar);
  if (++self->n_ticks == TICKS_UNSEEN) {
    gtk_widget_show (GTK_WIDGET (self));
    g_debug ("Load bar shows");
  }
  return G_SOURCE_CONTINUE;
}

static void
stop (AppLoadBar *self)
{
  g_clear_handle_id (&self->timer, g_source_remove);
  self->n_ticks = 0;
  gtk_widget_hide (GTK_WIDGET (self));
}

static void
on_changed (AppLoadBar *self)
{
  if (!app_session_is_loading (self->session))
    stop (self);
  else if (self->timer == 0)
    self->timer = g_timeout_add (TICK_MS, on_tick, self);
}

void
app_load_bar_attach (AppLoadBar *self, AppSession *session)
{
  self->session = session;
  g_signal_connect_object (session, "changed", G_CALLBACK (on_changed), self, G_CONNECT_SWAPPED);
}

static void
app_load_bar_unroot (GtkWidget *widget)
{
  g_clear_handle_id (&APP_LOAD_BAR (widget)->timer, g_source_remove);
  GTK_WIDGET_CLASS (app_load_bar_parent_class)->unroot (widget);
}

static void
app_load_bar_class_init (AppLoadBarClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  widget_class->unroot = app_load_bar_unroot;
  gtk_widget_class_set_template_from_resource (widget_class, UI_RESOURCE ("load-bar.ui"));
  gtk_widget_class_bind_template_child (widget_class, AppLoadBar, bar);
}

static void
app_load_bar_init (AppLoadBar *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}
