#include "app/manual/manual-view.h"

#include "app/application.h"
#include "app/canvas.h"
#include "app/keys.h"
#include "app/labels.h"
#include "app/manual/manual-parts.h"
#include "paint/sheet/sheet-paint.h"
#include "schematic/resolve.h"

enum { INDENT_PIXELS = 26, GRID_STEP_PIXELS = 12, SYMBOL_MARGIN_STEPS = 1, UNBROKEN_CHARS = 20, CELL_CHARS = 60 };

struct _AppManualView {
  AdwBin parent;
  GtkWidget *scroller;
  GtkAdjustment *scroll;
  GtkBox *blocks;

  ManualVisit visit;
  GtkWidget *goal, *first_mark; /* the place's widget, and the first marked label in its section */
  guint tick;
};

static guint followed_signal;

G_DEFINE_FINAL_TYPE (AppManualView, app_manual_view, ADW_TYPE_BIN)

static gboolean
on_link (AppManualView *self, const char *target, GtkLabel *label)
{
  if (g_uri_peek_scheme (target) != NULL)
    return FALSE;
  /* The next page takes the label away, while GTK is still at work on it. */
  g_idle_add_once (g_object_unref, g_object_ref (label));
  g_signal_emit (self, followed_signal, 0, target);
  return TRUE;
}

static void
mark_words (AppManualView *self, GtkLabel *label, const GRegex *marked)
{
  g_autoptr (GMatchInfo) match = NULL;
  g_autoptr (PangoAttrList) marks = pango_attr_list_new ();

  /* A hyphen at a break in a flag or a name would read as part of it. */
  pango_attr_list_insert (marks, pango_attr_insert_hyphens_new (FALSE));
  if (marked != NULL && g_regex_match (marked, gtk_label_get_text (label), 0, &match) && self->first_mark == NULL)
    self->first_mark = GTK_WIDGET (label);
  for (; match != NULL && g_match_info_matches (match); g_match_info_next (match, NULL)) {
    PangoAttribute *colours[] = { pango_attr_background_new (0xffff, 0xe000, 0x6000),
                                  pango_attr_foreground_new (0, 0, 0) };
    int start, end;
    g_match_info_fetch_pos (match, 0, &start, &end);
    for (size_t i = 0; i < G_N_ELEMENTS (colours); i++) {
      colours[i]->start_index = start;
      colours[i]->end_index = end;
      pango_attr_list_insert (marks, colours[i]);
    }
  }
  gtk_label_set_attributes (label, marks);
}

static GtkWidget *
new_label (AppManualView *self, const GString *markup, const char *style, const GRegex *marked)
{
  GtkWidget *label = g_object_new (GTK_TYPE_LABEL, "xalign", 0.0, "yalign", 0.0, "wrap", TRUE, "wrap-mode",
                                   PANGO_WRAP_WORD_CHAR, "selectable", TRUE, NULL);

  gtk_label_set_markup (GTK_LABEL (label), markup->str);
  gtk_widget_add_css_class (label, style);
  g_signal_connect_swapped (label, "activate-link", G_CALLBACK (on_link), self);
  mark_words (self, GTK_LABEL (label), marked);
  return label;
}

static GtkWidget *
new_table (AppManualView *self, const ManualBlock *block, const GRegex *marked)
{
  GtkWidget *grid = gtk_grid_new ();

  gtk_widget_add_css_class (grid, "table");
  for (guint i = 0; i < block->cells->len; i++) {
    guint row = i / block->n_columns, column = i % block->n_columns;
    GtkWidget *cell = new_label (self, block->cells->pdata[i], row == 0 ? "heading" : "cell", marked);
    /* Columns of short cells keep their lines whole, and the others share what is left. */
    gtk_label_set_max_width_chars (GTK_LABEL (cell), CELL_CHARS);
    gtk_label_set_wrap (GTK_LABEL (cell),
                        g_utf8_strlen (gtk_label_get_text (GTK_LABEL (cell)), -1) > UNBROKEN_CHARS);
    gtk_widget_set_hexpand (cell, column == block->n_columns - 1);
    gtk_grid_attach (GTK_GRID (grid), cell, (int) column, (int) row, 1, 1);
  }
  return grid;
}

static SheetViewport
symbol_viewport (const Sheet *sheet)
{
  Area area = sheet_bounds (sheet);

  return (SheetViewport){ ceil (area.right - area.left + 2 * SYMBOL_MARGIN_STEPS) * GRID_STEP_PIXELS,
                          ceil (area.bottom - area.top + 2 * SYMBOL_MARGIN_STEPS) * GRID_STEP_PIXELS,
                          (area.left + area.right) / 2, (area.top + area.bottom) / 2, GRID_STEP_PIXELS };
}

static void
paint_symbol (cairo_surface_t *image, const Palette *palette, void *sheet)
{
  SheetViewport viewport = symbol_viewport (sheet);
  cairo_t *cr = cairo_create (image);

  sheet_paint (cr, sheet, &viewport, palette, SHEET_NOTHING);
  cairo_destroy (cr);
}

static GtkWidget *
new_symbol (const CatalogEntry *entry)
{
  g_autoptr (Netlist) netlist = document_resolve_leniently (entry->fragment, NULL, NULL);
  Sheet *sheet = sheet_new (entry->fragment, netlist, NULL);
  SheetViewport viewport = symbol_viewport (sheet);
  GtkWidget *area = gtk_drawing_area_new ();

  g_object_set_data_full (G_OBJECT (area), "sheet", sheet, (GDestroyNotify) sheet_free);
  gtk_widget_set_size_request (area, (int) viewport.width, (int) viewport.height);
  gtk_widget_set_halign (area, GTK_ALIGN_START);
  canvas_set_painter (GTK_DRAWING_AREA (area), paint_symbol, sheet);
  return area;
}

static GtkWidget *
new_picture (const Manual *manual, const ManualBlock *block)
{
  g_autofree char *path = g_strconcat (MANUAL_RESOURCES, block->name, NULL);
  GtkWidget *picture = g_str_has_prefix (block->name, MANUAL_SYMBOL_PREFIX)
                         ? new_symbol (catalog_find (manual->catalog, block->name + strlen (MANUAL_SYMBOL_PREFIX)))
                         : gtk_picture_new_for_resource (path);

  gtk_accessible_update_property (GTK_ACCESSIBLE (picture), GTK_ACCESSIBLE_PROPERTY_LABEL, block->text->str, -1);
  return picture;
}

static GtkWidget *
new_block (AppManualView *self, const Manual *manual, const ManualBlock *block, const GRegex *marked)
{
  static const char *const headings[] = { "title-1", "title-2", "title-4" };

  if (block->kind == BLOCK_HEADING)
    return new_label (self, block->cells->pdata[0], headings[MIN (block->level, G_N_ELEMENTS (headings)) - 1],
                      marked);
  if (block->kind == BLOCK_TABLE)
    return new_table (self, block, marked);
  if (block->kind == BLOCK_PICTURE)
    return new_picture (manual, block);
  return new_label (self, block->cells->pdata[0], block->kind == BLOCK_CODE ? "code" : "prose", marked);
}

static GtkWidget *
indented (GtkWidget *widget, const ManualBlock *block)
{
  if (block->kind == BLOCK_HEADING || block->level == 0)
    return widget;

  GtkWidget *row = gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 6);
  GtkWidget *bullet = g_object_new (GTK_TYPE_LABEL, "label", block->bullet, "xalign", 1.0, "yalign", 0.0,
                                    "width-request", (int) block->level * INDENT_PIXELS, NULL);
  gtk_widget_add_css_class (bullet, "prose");
  gtk_box_append (GTK_BOX (row), bullet);
  gtk_widget_set_hexpand (widget, TRUE);
  gtk_box_append (GTK_BOX (row), widget);
  return row;
}

static double
top_of (AppManualView *self, GtkWidget *widget)
{
  double top = 0;

  gtk_widget_translate_coordinates (widget, GTK_WIDGET (self->blocks), 0, 0, NULL, &top);
  return top;
}

static gboolean
scroll_once_laid_out (GtkWidget *widget, G_GNUC_UNUSED GdkFrameClock *clock, G_GNUC_UNUSED void *data)
{
  AppManualView *self = APP_MANUAL_VIEW (widget);
  double offset = self->visit.offset, height = gtk_adjustment_get_page_size (self->scroll);

  if (gtk_widget_get_width (self->goal) == 0)
    return G_SOURCE_CONTINUE;
  if (offset < 0)
    offset = top_of (self, self->goal);
  if (self->first_mark != NULL && top_of (self, self->first_mark) > offset + height * 2 / 3)
    offset = top_of (self, self->first_mark) - height / 3;
  gtk_adjustment_set_value (self->scroll, offset);
  g_debug ("Manual shows %s#%s at %.0f", self->visit.place.page->name,
           ((const ManualBlock *) self->visit.place.page->blocks->pdata[self->visit.place.block])->name,
           gtk_adjustment_get_value (self->scroll));
  self->tick = 0;
  return G_SOURCE_REMOVE;
}

void
app_manual_view_show (AppManualView *self, const Manual *manual, ManualVisit visit, const GRegex *marked)
{
  const GPtrArray *blocks = visit.place.page->blocks;
  GtkWidget *focus = gtk_root_get_focus (gtk_widget_get_root (GTK_WIDGET (self)));

  if (focus != NULL && gtk_widget_is_ancestor (focus, self->scroller))
    gtk_widget_grab_focus (self->scroller);
  box_empty (self->blocks);
  self->visit = visit;
  for (guint i = 0; i < blocks->len; i++) {
    if (i == visit.place.block)
      self->first_mark = NULL;
    GtkWidget *widget = indented (new_block (self, manual, blocks->pdata[i], marked), blocks->pdata[i]);
    if (i == visit.place.block)
      self->goal = widget;
    gtk_box_append (self->blocks, widget);
  }
  gtk_adjustment_set_value (self->scroll, 0);
  if (self->tick == 0)
    self->tick = gtk_widget_add_tick_callback (GTK_WIDGET (self), scroll_once_laid_out, NULL, NULL);
}

ManualVisit
app_manual_view_visit (AppManualView *self)
{
  return self->tick != 0 ? self->visit
                         : (ManualVisit){ self->visit.place, gtk_adjustment_get_value (self->scroll) };
}

static void
scroll_action (GtkWidget *widget, G_GNUC_UNUSED const char *action, GVariant *steps)
{
  GtkAdjustment *scroll = APP_MANUAL_VIEW (widget)->scroll;

  gtk_adjustment_set_value (scroll, gtk_adjustment_get_value (scroll)
                                      + g_variant_get_int32 (steps) * gtk_adjustment_get_step_increment (scroll));
}

static gboolean
app_manual_view_grab_focus (GtkWidget *widget)
{
  return gtk_widget_grab_focus (APP_MANUAL_VIEW (widget)->scroller);
}

static void
app_manual_view_class_init (AppManualViewClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  widget_class->grab_focus = app_manual_view_grab_focus;
  followed_signal = g_signal_new ("followed", APP_TYPE_MANUAL_VIEW, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                                  G_TYPE_NONE, 1, G_TYPE_STRING);
  gtk_widget_class_install_action (widget_class, "manual.scroll", "i", scroll_action);
  gtk_widget_class_set_template_from_resource (widget_class, UI_RESOURCE ("manual-view.ui"));
  gtk_widget_class_bind_template_child (widget_class, AppManualView, scroller);
  gtk_widget_class_bind_template_child (widget_class, AppManualView, scroll);
  gtk_widget_class_bind_template_child (widget_class, AppManualView, blocks);
}

static void
app_manual_view_init (AppManualView *self)
{
  static const Key keys[] = {
    { "Up", "manual.scroll", "-1" }, { "Down", "manual.scroll", "1" }, { "space", "manual.scroll", "9" }, { NULL }
  };

  gtk_widget_init_template (GTK_WIDGET (self));
  keys_add (GTK_WIDGET (self), GTK_SHORTCUT_SCOPE_LOCAL, keys);
}
