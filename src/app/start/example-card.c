#include "app/start/example-card.h"

#include "app/application.h"
#include "app/canvas.h"
#include "app/worker.h"
#include "lab/examples.h"
#include "paint/sheet/sheet-paint.h"
#include "schematic/resolve.h"

/* A sheet that is painted as small as a card has only blocks for its parts, so it is painted larger and shrunk. */
enum { ENLARGEMENT = 2 };

typedef struct {
  Document *document;
  Sheet *sheet;
} Preview;

struct _AppExampleCard {
  GtkButton parent;
  GtkWidget *picture;
  GtkLabel *title, *description;
  Preview *preview;
  GCancellable *loading;
};

G_DEFINE_FINAL_TYPE (AppExampleCard, app_example_card, GTK_TYPE_BUTTON)

static void
paint (cairo_surface_t *image, const Palette *palette, void *data)
{
  AppExampleCard *self = data;
  SheetViewport viewport = { ENLARGEMENT * gtk_widget_get_width (self->picture),
                             ENLARGEMENT * gtk_widget_get_height (self->picture) };
  cairo_t *cr = cairo_create (image);

  if (self->preview != NULL) {
    cairo_scale (cr, 1.0 / ENLARGEMENT, 1.0 / ENLARGEMENT);
    sheet_viewport_fit (&viewport, sheet_bounds (self->preview->sheet));
    sheet_paint (cr, self->preview->sheet, &viewport, palette, SHEET_NOTHING);
  } else {
    colour_set (cr, palette->background);
    cairo_paint (cr);
  }
  cairo_destroy (cr);
}

static void
preview_free (void *data)
{
  Preview *preview = data;

  sheet_free (preview->sheet);
  document_free (preview->document);
  g_free (preview);
}

static void
load_in_worker (GTask *task, G_GNUC_UNUSED void *source, void *name, GCancellable *cancellable)
{
  GError *error = NULL;
  g_autoptr (Document) document = examples_open (name, &error);
  g_autoptr (Netlist) netlist = document != NULL ? document_resolve (document, NULL, cancellable, &error) : NULL;
  Sheet *sheet = netlist != NULL ? sheet_new (document, netlist, &error) : NULL;

  if (sheet != NULL)
    g_task_return_pointer (task, g_memdup2 (&(Preview){ g_steal_pointer (&document), sheet }, sizeof (Preview)),
                           preview_free);
  else
    g_task_return_error (task, error);
}

static void
on_loaded (G_GNUC_UNUSED GObject *source, GAsyncResult *result, void *data)
{
  g_autoptr (GError) error = NULL;
  Preview *preview = g_task_propagate_pointer (G_TASK (result), &error);
  AppExampleCard *self = data;

  /* Only disposing of the card cancels its task, so then it is gone. */
  if (g_error_matches (error, G_IO_ERROR, G_IO_ERROR_CANCELLED))
    return;
  if (preview == NULL) {
    gtk_label_set_text (self->description, error->message);
    return;
  }
  self->preview = preview;
  if (preview->document->title != NULL)
    gtk_label_set_text (self->title, preview->document->title);
  if (preview->document->description != NULL)
    gtk_label_set_text (self->description, preview->document->description);
  gtk_widget_set_tooltip_text (GTK_WIDGET (self), preview->document->description);
  gtk_widget_queue_draw (self->picture);
  g_debug ("Start page shows %s", gtk_label_get_text (self->title));
}

GtkWidget *
app_example_card_new (const char *name)
{
  AppExampleCard *self = g_object_new (APP_TYPE_EXAMPLE_CARD, "action-target", g_variant_new_string (name),
                                       "action-name", "win.open-example", NULL);
  GTask *task = g_task_new (NULL, self->loading, on_loaded, self);

  gtk_label_set_text (self->title, name);
  /* The window's first frame does not wait for the pictures. */
  g_task_set_priority (task, G_PRIORITY_LOW);
  g_task_set_task_data (task, g_strdup (name), g_free);
  worker_start (task, load_in_worker);
  return GTK_WIDGET (self);
}

static void
app_example_card_dispose (GObject *object)
{
  AppExampleCard *self = APP_EXAMPLE_CARD (object);

  worker_cancel (&self->loading);
  g_clear_pointer (&self->preview, preview_free);
  G_OBJECT_CLASS (app_example_card_parent_class)->dispose (object);
}

static void
app_example_card_class_init (AppExampleCardClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  G_OBJECT_CLASS (class)->dispose = app_example_card_dispose;
  gtk_widget_class_set_template_from_resource (widget_class, UI_RESOURCE ("example-card.ui"));
  gtk_widget_class_bind_template_child (widget_class, AppExampleCard, picture);
  gtk_widget_class_bind_template_child (widget_class, AppExampleCard, title);
  gtk_widget_class_bind_template_child (widget_class, AppExampleCard, description);
}

static void
app_example_card_init (AppExampleCard *self)
{
  self->loading = g_cancellable_new ();
  gtk_widget_init_template (GTK_WIDGET (self));
  canvas_set_painter (GTK_DRAWING_AREA (self->picture), paint, self);
}
