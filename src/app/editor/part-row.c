#include "app/editor/part-row.h"

#include "app/application.h"
#include "app/canvas.h"
#include "paint/sheet/sheet-paint.h"
#include "schematic/resolve.h"

/* Scales are in pixels to a grid step. */
#define LARGEST_SCALE 10.0
#define LEAST_DETAILED_SCALE 3.0
#define MARGIN_PIXELS 3.0

enum { DRAG_ICON_PIXELS = 260 };

struct _AppPartRow {
  GtkListBoxRow parent;
  GtkWidget *picture;
  GtkLabel *title, *summary;
  GPtrArray *catalog;
  guint index;
  Sheet *sheet; /* made when it is first painted */
};

G_DEFINE_FINAL_TYPE (AppPartRow, app_part_row, GTK_TYPE_LIST_BOX_ROW)

const CatalogEntry *
app_part_row_entry (AppPartRow *self)
{
  return self->catalog->pdata[self->index];
}

guint
app_part_row_index (AppPartRow *self)
{
  return self->index;
}

static const Sheet *
row_sheet (AppPartRow *self)
{
  if (self->sheet == NULL) {
    const Document *fragment = app_part_row_entry (self)->fragment;
    g_autoptr (Netlist) netlist = document_resolve_leniently (fragment, NULL, NULL);
    self->sheet = sheet_new (fragment, netlist, NULL);
  }
  return self->sheet;
}

/* With a far thinner margin than a view of a sheet has. */
static SheetViewport
fit_tightly (Area area, double width, double height)
{
  double scale = fmin ((width - 2 * MARGIN_PIXELS) / (area.right - area.left),
                       (height - 2 * MARGIN_PIXELS) / (area.bottom - area.top));

  return (SheetViewport){ width, height, (area.left + area.right) / 2, (area.top + area.bottom) / 2,
                          fmin (scale, LARGEST_SCALE) };
}

/* At a very small scale a chip is painted as a plain block, so a large one is painted larger and then shrunk. */
static void
paint_sheet (cairo_surface_t *image, const Sheet *sheet, const SheetViewport *viewport, const Palette *palette)
{
  double factor = fmax (1, LEAST_DETAILED_SCALE / viewport->scale);
  SheetViewport larger = { viewport->width * factor, viewport->height * factor, viewport->x, viewport->y,
                           viewport->scale * factor };
  cairo_t *cr = cairo_create (image);

  cairo_scale (cr, 1 / factor, 1 / factor);
  sheet_paint (cr, sheet, &larger, palette, SHEET_NOTHING);
  cairo_destroy (cr);
}

static void
paint (cairo_surface_t *image, const Palette *palette, void *data)
{
  AppPartRow *self = data;
  SheetViewport viewport = fit_tightly (sheet_bounds (row_sheet (self)), gtk_widget_get_width (self->picture),
                                        gtk_widget_get_height (self->picture));

  paint_sheet (image, self->sheet, &viewport, palette);
}

static GdkTexture *
texture_of (cairo_surface_t *image)
{
  int height = cairo_image_surface_get_height (image), stride = cairo_image_surface_get_stride (image);

  cairo_surface_flush (image);
  g_autoptr (GBytes) pixels = g_bytes_new (cairo_image_surface_get_data (image), (size_t) height * stride);
  return gdk_memory_texture_new (cairo_image_surface_get_width (image), height, GDK_MEMORY_DEFAULT, pixels, stride);
}

static GdkContentProvider *
on_drag_prepare (AppPartRow *self, G_GNUC_UNUSED double x, G_GNUC_UNUSED double y, GtkDragSource *source)
{
  Area area = sheet_bounds (row_sheet (self));
  SheetViewport viewport = fit_tightly (area, DRAG_ICON_PIXELS, DRAG_ICON_PIXELS);

  viewport.width = ceil ((area.right - area.left) * viewport.scale + 2 * MARGIN_PIXELS);
  viewport.height = ceil ((area.bottom - area.top) * viewport.scale + 2 * MARGIN_PIXELS);

  cairo_surface_t *image =
    cairo_image_surface_create (CAIRO_FORMAT_ARGB32, (int) viewport.width, (int) viewport.height);
  paint_sheet (image, self->sheet, &viewport,
               palette_get (adw_style_manager_get_dark (adw_style_manager_get_default ())));
  g_autoptr (GdkTexture) icon = texture_of (image);
  cairo_surface_destroy (image);

  /* The pointer holds the fragment by its origin, as a drop places it. */
  gtk_drag_source_set_icon (source, GDK_PAINTABLE (icon), (int) (viewport.width / 2 - viewport.x * viewport.scale),
                            (int) (viewport.height / 2 - viewport.y * viewport.scale));
  return gdk_content_provider_new_typed (G_TYPE_STRING, app_part_row_entry (self)->id);
}

GtkWidget *
app_part_row_new (GPtrArray *catalog, guint index)
{
  AppPartRow *self = g_object_new (APP_TYPE_PART_ROW, NULL);
  const CatalogEntry *entry = catalog->pdata[index];

  self->catalog = g_ptr_array_ref (catalog);
  self->index = index;
  gtk_label_set_text (self->title, entry->title);
  gtk_label_set_text (self->summary, entry->summary);
  gtk_widget_set_tooltip_text (GTK_WIDGET (self), entry->summary);
  gtk_accessible_update_property (GTK_ACCESSIBLE (self), GTK_ACCESSIBLE_PROPERTY_LABEL, entry->title,
                                  GTK_ACCESSIBLE_PROPERTY_DESCRIPTION, entry->summary, -1);
  return GTK_WIDGET (self);
}

static void
app_part_row_finalize (GObject *object)
{
  g_clear_pointer (&APP_PART_ROW (object)->sheet, sheet_free);
  g_ptr_array_unref (APP_PART_ROW (object)->catalog);
  G_OBJECT_CLASS (app_part_row_parent_class)->finalize (object);
}

static void
app_part_row_class_init (AppPartRowClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  G_OBJECT_CLASS (class)->finalize = app_part_row_finalize;
  gtk_widget_class_set_template_from_resource (widget_class, UI_RESOURCE ("part-row.ui"));
  gtk_widget_class_bind_template_child (widget_class, AppPartRow, picture);
  gtk_widget_class_bind_template_child (widget_class, AppPartRow, title);
  gtk_widget_class_bind_template_child (widget_class, AppPartRow, summary);
  gtk_widget_class_bind_template_callback (widget_class, on_drag_prepare);
}

static void
app_part_row_init (AppPartRow *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  canvas_set_painter (GTK_DRAWING_AREA (self->picture), paint, self);
}
