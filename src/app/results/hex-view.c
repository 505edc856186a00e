#include "app/results/hex-view.h"

#include "app/application.h"
#include "paint/sector-text.h"

enum { FEWEST_PER_LINE = 8, MOST_PER_LINE = 32, OFFSET_DIGITS = 4, PAIR_STEP = 3, SPACING = 40 };

struct _AppHexView {
  AdwBin parent;
  GtkScrolledWindow *scroller;
  GtkLabel *offsets, *pairs, *text;

  GBytes *bytes;
  int per_line;
  int marked;
  bool owes_scroll;
};

static guint chosen_signal;

G_DEFINE_FINAL_TYPE (AppHexView, app_hex_view, ADW_TYPE_BIN)

static int
count_bytes (const AppHexView *self)
{
  return self->bytes != NULL ? (int) g_bytes_get_size (self->bytes) : 0;
}

static void
highlight (GtkLabel *label, int start, int length)
{
  PangoAttrList *list = pango_attr_list_new ();
  PangoAttribute *looks[] = { pango_attr_background_new (0x1c1c, 0x7171, 0xd8d8),
                              pango_attr_foreground_new (G_MAXUINT16, G_MAXUINT16, G_MAXUINT16) };

  for (size_t i = 0; i < G_N_ELEMENTS (looks); i++) {
    looks[i]->start_index = (guint) MAX (start, 0);
    looks[i]->end_index = (guint) (start >= 0 ? start + length : 0);
    pango_attr_list_insert (list, looks[i]);
  }
  gtk_label_set_attributes (label, list);
  pango_attr_list_unref (list);
}

static void
scroll_to_mark (AppHexView *self)
{
  GtkAdjustment *adjustment = gtk_scrolled_window_get_vadjustment (self->scroller);
  PangoRectangle place;

  if (self->marked < 0)
    return;
  pango_layout_index_to_pos (gtk_label_get_layout (self->pairs), self->marked * PAIR_STEP, &place);
  /* New text has its height only after the next layout. */
  self->owes_scroll = gtk_adjustment_get_upper (adjustment) < PANGO_PIXELS_FLOOR (place.y + place.height);
  gtk_adjustment_clamp_page (adjustment, PANGO_PIXELS (place.y), PANGO_PIXELS (place.y + place.height));
}

static void
on_extent_changed (AppHexView *self)
{
  if (self->owes_scroll)
    scroll_to_mark (self);
}

static void
show_mark (AppHexView *self)
{
  highlight (self->pairs, self->marked * PAIR_STEP, 2);
  highlight (self->text, self->marked + self->marked / self->per_line, 1);
  scroll_to_mark (self);
}

static void
fill (AppHexView *self)
{
  g_autoptr (GString) offsets = g_string_new (NULL);
  g_autofree char *pairs = self->bytes != NULL ? sector_text_hex (self->bytes, (size_t) self->per_line) : NULL;
  g_autofree char *text = self->bytes != NULL ? sector_text_ascii (self->bytes, (size_t) self->per_line) : NULL;

  for (int i = 0; i < count_bytes (self); i += self->per_line)
    g_string_append_printf (offsets, "%s%0*X", i > 0 ? "\n" : "", OFFSET_DIGITS, (guint) i);
  gtk_label_set_text (self->offsets, offsets->str);
  gtk_label_set_text (self->pairs, pairs != NULL ? pairs : "");
  gtk_label_set_text (self->text, text != NULL ? text : "");
  show_mark (self);
}

void
app_hex_view_show (AppHexView *self, GBytes *bytes, bool verified)
{
  (verified || bytes == NULL ? gtk_widget_remove_css_class : gtk_widget_add_css_class) (GTK_WIDGET (self),
                                                                                        "unverified");
  if (bytes == self->bytes)
    return;
  g_bytes_unref (self->bytes);
  self->bytes = bytes != NULL ? g_bytes_ref (bytes) : NULL;
  self->marked = -1;
  fill (self);
  gtk_adjustment_set_value (gtk_scrolled_window_get_vadjustment (self->scroller), 0);
}

void
app_hex_view_mark (AppHexView *self, int offset)
{
  if (offset == self->marked)
    return;
  self->marked = offset;
  show_mark (self);
}

void
app_hex_view_fit (AppHexView *self, int width)
{
  g_autoptr (PangoLayout) digit = gtk_widget_create_pango_layout (GTK_WIDGET (self->pairs), "0");
  int per_line = MOST_PER_LINE, digit_width;

  pango_layout_get_pixel_size (digit, &digit_width, NULL);
  while (per_line > FEWEST_PER_LINE && (OFFSET_DIGITS + per_line * (PAIR_STEP + 1)) * digit_width + SPACING > width)
    per_line /= 2;
  if (per_line == self->per_line)
    return;
  self->per_line = per_line;
  fill (self);
}

static void
choose_character (AppHexView *self, const GtkLabel *label, int index)
{
  int line = self->per_line + 1;
  int offset = label == self->pairs ? index / PAIR_STEP
                                    : index / line * self->per_line + MIN (index % line, self->per_line - 1);

  if (count_bytes (self) > 0)
    g_signal_emit (self, chosen_signal, 0, MIN (offset, count_bytes (self) - 1));
}

static void
on_pressed (GtkEventController *gesture, G_GNUC_UNUSED int n_presses, double x, double y, AppHexView *self)
{
  GtkLabel *label = GTK_LABEL (gtk_event_controller_get_widget (gesture));
  int left, top, index, trailing;

  gtk_label_get_layout_offsets (label, &left, &top);
  pango_layout_xy_to_index (gtk_label_get_layout (label), pango_units_from_double (x - left),
                            pango_units_from_double (y - top), &index, &trailing);
  choose_character (self, label, index);
}

static gboolean
on_key (GtkEventController *keys, guint key, G_GNUC_UNUSED guint code, G_GNUC_UNUSED GdkModifierType state,
        AppHexView *self)
{
  GtkLabel *label = GTK_LABEL (gtk_event_controller_get_widget (keys));
  int start = 0;

  if (key != GDK_KEY_Return && key != GDK_KEY_KP_Enter)
    return GDK_EVENT_PROPAGATE;
  gtk_label_get_selection_bounds (label, &start, NULL);
  choose_character (self, label, start);
  return GDK_EVENT_STOP;
}

/* Ahead of the label's own controllers, which keep what they take. */
static void
listen_to (AppHexView *self, GtkLabel *label)
{
  GtkEventController *click = GTK_EVENT_CONTROLLER (gtk_gesture_click_new ()),
                     *keys = gtk_event_controller_key_new ();

  gtk_event_controller_set_propagation_phase (click, GTK_PHASE_CAPTURE);
  gtk_event_controller_set_propagation_phase (keys, GTK_PHASE_CAPTURE);
  g_signal_connect (click, "pressed", G_CALLBACK (on_pressed), self);
  g_signal_connect (keys, "key-pressed", G_CALLBACK (on_key), self);
  gtk_widget_add_controller (GTK_WIDGET (label), click);
  gtk_widget_add_controller (GTK_WIDGET (label), keys);
}

static void
app_hex_view_finalize (GObject *object)
{
  g_bytes_unref (APP_HEX_VIEW (object)->bytes);
  G_OBJECT_CLASS (app_hex_view_parent_class)->finalize (object);
}

static void
app_hex_view_class_init (AppHexViewClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  G_OBJECT_CLASS (class)->finalize = app_hex_view_finalize;
  chosen_signal =
    g_signal_new ("chosen", APP_TYPE_HEX_VIEW, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 1, G_TYPE_INT);
  gtk_widget_class_set_template_from_resource (widget_class, UI_RESOURCE ("hex-view.ui"));
  gtk_widget_class_bind_template_child (widget_class, AppHexView, scroller);
  gtk_widget_class_bind_template_child (widget_class, AppHexView, offsets);
  gtk_widget_class_bind_template_child (widget_class, AppHexView, pairs);
  gtk_widget_class_bind_template_child (widget_class, AppHexView, text);
}

static void
app_hex_view_init (AppHexView *self)
{
  self->per_line = FEWEST_PER_LINE;
  self->marked = -1;
  gtk_widget_init_template (GTK_WIDGET (self));
  listen_to (self, self->pairs);
  listen_to (self, self->text);
  g_signal_connect_object (gtk_scrolled_window_get_vadjustment (self->scroller), "changed",
                           G_CALLBACK (on_extent_changed), self, G_CONNECT_SWAPPED);
}
