#include "app/editor/part-palette.h"

#include "app/application.h"
#include "app/editor/part-row.h"

struct _AppPartPalette {
  AdwBin parent;
  GtkEditable *search;
  GtkListBox *list;
  GtkWidget *no_match; /* hidden until the list is filled */
  GtkAdjustment *scroll;
  GPtrArray *catalog; /* NULL until the palette is first shown */
  int *scores;        /* how well each entry matches the search */
  guint fill_source;
};

static guint chosen_signal, dismissed_signal;

G_DEFINE_FINAL_TYPE (AppPartPalette, app_part_palette, ADW_TYPE_BIN)

static bool
is_searching (AppPartPalette *self)
{
  return *gtk_editable_get_text (self->search) != '\0';
}

static int
row_score (const AppPartPalette *self, GtkListBoxRow *row)
{
  return self->scores[app_part_row_index (APP_PART_ROW (row))];
}

static gboolean
row_matches (GtkListBoxRow *row, void *self)
{
  return row_score (self, row) > 0;
}

static int
compare_rows (GtkListBoxRow *a, GtkListBoxRow *b, void *self)
{
  int better = row_score (self, b) - row_score (self, a);

  return better != 0 ? better
                     : (int) app_part_row_index (APP_PART_ROW (a)) - (int) app_part_row_index (APP_PART_ROW (b));
}

/* Matches are in order of merit, which mixes the groups. */
static void
update_heading (GtkListBoxRow *row, GtkListBoxRow *before, void *self)
{
  const char *group = app_part_row_entry (APP_PART_ROW (row))->group;

  if (is_searching (self)
      || (before != NULL && g_str_equal (group, app_part_row_entry (APP_PART_ROW (before))->group)))
    gtk_list_box_row_set_header (row, NULL);
  else if (gtk_list_box_row_get_header (row) == NULL)
    gtk_list_box_row_set_header (row, g_object_new (GTK_TYPE_LABEL, "label", group, "xalign", 0.0, "css-classes",
                                                    (const char *[]){ "heading", NULL }, NULL));
}

static void
fill (AppPartPalette *self)
{
  g_clear_handle_id (&self->fill_source, g_source_remove);
  if (self->catalog != NULL)
    return;
  self->catalog = catalog_new ();
  self->scores = g_new (int, self->catalog->len);
  for (guint i = 0; i < self->catalog->len; i++) {
    self->scores[i] = 1;
    gtk_list_box_append (self->list, app_part_row_new (self->catalog, i));
  }
  gtk_widget_show (self->no_match);
  g_debug ("Palette lists %u entries", self->catalog->len);
}

static gboolean
fill_when_idle (void *self)
{
  fill (self);
  return G_SOURCE_REMOVE;
}

/* After the frame that shows the palette, so that it is not held up. */
static void
on_map (AppPartPalette *self)
{
  if (self->fill_source == 0)
    self->fill_source = g_idle_add (fill_when_idle, self);
}

/* NULL if nothing matches. */
static GtkListBoxRow *
best_row (AppPartPalette *self)
{
  GtkListBoxRow *first = gtk_list_box_get_row_at_index (self->list, 0);

  return first != NULL && row_matches (first, self) ? first : NULL;
}

static void
on_search_changed (AppPartPalette *self)
{
  const char *search = gtk_editable_get_text (self->search);

  fill (self);
  for (guint i = 0; i < self->catalog->len; i++)
    self->scores[i] = is_searching (self) ? catalog_entry_match (self->catalog->pdata[i], search) : 1;
  gtk_list_box_invalidate_sort (self->list);
  gtk_list_box_invalidate_filter (self->list);
  gtk_list_box_invalidate_headers (self->list);
  gtk_list_box_select_row (self->list, is_searching (self) ? best_row (self) : NULL);
  gtk_adjustment_set_value (self->scroll, 0);
}

static void
on_row_activated (AppPartPalette *self, AppPartRow *row)
{
  g_debug ("Palette chose %s", app_part_row_entry (row)->id);
  gtk_list_box_unselect_all (self->list);
  g_signal_emit (self, chosen_signal, 0, app_part_row_entry (row)->fragment);
}

/* The search has then done its job, and the next part is found among them all. */
static void
on_search_activate (AppPartPalette *self)
{
  GtkListBoxRow *best = is_searching (self) ? best_row (self) : NULL;

  if (best == NULL)
    return;
  gtk_editable_set_text (self->search, "");
  on_row_activated (self, APP_PART_ROW (best));
}

static void
on_stop_search (AppPartPalette *self)
{
  gtk_editable_set_text (self->search, "");
  g_signal_emit (self, dismissed_signal, 0);
}

void
app_part_palette_focus_search (AppPartPalette *self)
{
  gtk_editable_select_region (self->search, 0, -1);
  gtk_widget_grab_focus (GTK_WIDGET (self->search));
}

static void
app_part_palette_dispose (GObject *object)
{
  g_clear_handle_id (&APP_PART_PALETTE (object)->fill_source, g_source_remove);
  /* The list would work out its headings as its rows go, after the search entry has gone. */
  if (APP_PART_PALETTE (object)->list != NULL)
    gtk_list_box_set_header_func (g_steal_pointer (&APP_PART_PALETTE (object)->list), NULL, NULL, NULL);
  G_OBJECT_CLASS (app_part_palette_parent_class)->dispose (object);
}

static void
app_part_palette_finalize (GObject *object)
{
  g_clear_pointer (&APP_PART_PALETTE (object)->catalog, g_ptr_array_unref);
  g_free (APP_PART_PALETTE (object)->scores);
  G_OBJECT_CLASS (app_part_palette_parent_class)->finalize (object);
}

static void
app_part_palette_class_init (AppPartPaletteClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  G_OBJECT_CLASS (class)->dispose = app_part_palette_dispose;
  G_OBJECT_CLASS (class)->finalize = app_part_palette_finalize;
  chosen_signal = g_signal_new ("chosen", APP_TYPE_PART_PALETTE, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                                G_TYPE_NONE, 1, G_TYPE_POINTER);
  dismissed_signal =
    g_signal_new ("dismissed", APP_TYPE_PART_PALETTE, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
  gtk_widget_class_set_template_from_resource (widget_class, UI_RESOURCE ("part-palette.ui"));
  gtk_widget_class_bind_template_child (widget_class, AppPartPalette, search);
  gtk_widget_class_bind_template_child (widget_class, AppPartPalette, list);
  gtk_widget_class_bind_template_child (widget_class, AppPartPalette, no_match);
  gtk_widget_class_bind_template_child (widget_class, AppPartPalette, scroll);
  gtk_widget_class_bind_template_callback (widget_class, on_map);
  gtk_widget_class_bind_template_callback (widget_class, on_search_changed);
  gtk_widget_class_bind_template_callback (widget_class, on_search_activate);
  gtk_widget_class_bind_template_callback (widget_class, on_stop_search);
  gtk_widget_class_bind_template_callback (widget_class, on_row_activated);
}

static void
app_part_palette_init (AppPartPalette *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  gtk_list_box_set_filter_func (self->list, row_matches, self, NULL);
  gtk_list_box_set_sort_func (self->list, compare_rows, self, NULL);
  gtk_list_box_set_header_func (self->list, update_heading, self, NULL);
}
