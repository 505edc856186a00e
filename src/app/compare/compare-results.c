/* The compare window's results: the words, the overlaid waveforms, and the list of differences. */
#include "app/compare/compare-window-private.h"
#include "app/toolkit.h"
#include "base/i18n.h"

enum { TIME_DIGITS = 9, TIME_CHARS = 13, NAME_CHARS = 16, COLUMN_SPACING = 18 };

/* A difference is shown with at least this much on each side, or with so many times its own length. */
#define LEAST_CONTEXT NS (200)
#define CONTEXT_LENGTHS 3

static guint
count_listed (const AppCompareWindow *self)
{
  return self->comparison != NULL ? self->comparison->differences->len : 0;
}

static const Difference *
difference_at (const AppCompareWindow *self, guint index)
{
  return &g_array_index (self->comparison->differences, Difference, index);
}

static const char *
signal_name (const AppCompareWindow *self, const Difference *difference)
{
  return ((const ComparedSignal *) self->comparison->signals->pdata[difference->signal])->name;
}

static void
show_position (AppCompareWindow *self)
{
  guint index = gtk_single_selection_get_selected (self->selection), n_listed = count_listed (self);
  gulong n_all = self->comparison != NULL ? (gulong) self->comparison->n_differences : 0;
  g_autoptr (GString) text = g_string_new (NULL);

  if (n_all > n_listed && index < n_listed)
    g_string_printf (text, _ ("Difference %u of %u listed, of %lu in all. Set “From” to list later ones."),
                     index + 1, n_listed, n_all);
  else if (n_all > n_listed)
    g_string_printf (text,
                     ngettext ("%u difference listed, of %lu in all. Set “From” to list later ones.",
                               "%u differences listed, of %lu in all. Set “From” to list later ones.", n_listed),
                     n_listed, n_all);
  else if (index < n_listed)
    g_string_printf (text, _ ("Difference %u of %u"), index + 1, n_listed);
  else
    g_string_printf (text, ngettext ("%u difference", "%u differences", n_listed), n_listed);
  gtk_label_set_text (self->position, text->str);
}

static void
show_selected (AppCompareWindow *self)
{
  guint index = gtk_single_selection_get_selected (self->selection);

  show_position (self);
  if (index >= count_listed (self))
    return;

  const Difference *difference = difference_at (self, index);
  SimTime end = recording_end (self->comparison->b);
  SimTime context =
    MAX (MIN (difference->to - difference->from, end / CONTEXT_LENGTHS) * CONTEXT_LENGTHS, LEAST_CONTEXT);
  app_timeline_seek (self->timeline,
                     &(Sight){ MAX (difference->from - context, 0), MIN (difference->to + context, end),
                               signal_name (self, difference) });
  app_timeline_set_cursors (self->timeline, difference->from, difference->to);
  gtk_widget_activate_action (self->difference_list, "list.scroll-to-item", "u", index);
  g_debug ("Difference %u is in %s at %" G_GINT64_FORMAT " ps", index + 1, signal_name (self, difference),
           difference->from);
}

static void
select_difference (AppCompareWindow *self, guint index)
{
  if (index == gtk_single_selection_get_selected (self->selection))
    show_selected (self);
  else
    gtk_single_selection_set_selected (self->selection, index);
}

/* From the selected one, or from the cursor if the user has moved that. */
void
compare_window_step (AppCompareWindow *self, int direction)
{
  guint index = gtk_single_selection_get_selected (self->selection), count = count_listed (self);
  SimTime cursor = app_timeline_first_cursor (self->timeline);

  if (count == 0)
    return;
  if (index >= count || cursor != difference_at (self, index)->from) {
    index = 0;
    while (cursor != TIME_NEVER && index < count && difference_at (self, index)->from < cursor)
      index++;
    index += count - (direction > 0);
  }
  select_difference (self, (direction > 0 ? index + 1 : index + count - 1) % count);
}

void
compare_window_show_first_of (AppCompareWindow *self, guint signal)
{
  for (guint i = 0; i < count_listed (self); i++)
    if (difference_at (self, i)->signal == signal) {
      select_difference (self, i);
      return;
    }
  app_wave_view_select_signal (self->waves,
                               ((const ComparedSignal *) self->comparison->signals->pdata[signal])->name);
}

static void
on_setup_item (G_GNUC_UNUSED AppCompareWindow *self, GtkListItem *item)
{
  GtkWidget *box = gtk_box_new (GTK_ORIENTATION_HORIZONTAL, COLUMN_SPACING);

  gtk_widget_add_css_class (box, "result-row");
  gtk_widget_add_css_class (box, "numeric");
  gtk_box_append (GTK_BOX (box), g_object_new (GTK_TYPE_LABEL, "xalign", 1.0, "width-chars", TIME_CHARS, NULL));
  gtk_box_append (GTK_BOX (box),
                  g_object_new (GTK_TYPE_LABEL, "xalign", 0.0, "width-chars", NAME_CHARS, "max-width-chars",
                                NAME_CHARS, "ellipsize", PANGO_ELLIPSIZE_MIDDLE, NULL));
  gtk_box_append (GTK_BOX (box),
                  g_object_new (GTK_TYPE_LABEL, "xalign", 0.0, "ellipsize", PANGO_ELLIPSIZE_END, NULL));
  gtk_list_item_set_child (item, box);
}

static void
on_bind_item (AppCompareWindow *self, GtkListItem *item)
{
  if (gtk_list_item_get_position (item) >= count_listed (self))
    return;

  const Difference *difference = difference_at (self, gtk_list_item_get_position (item));
  g_autofree char *time = quantity_format_time (difference->from, TIME_DIGITS);
  g_autofree char *words = comparison_describe (self->comparison, difference);
  const char *const texts[] = { time, signal_name (self, difference), words };
  GtkWidget *label = gtk_widget_get_first_child (gtk_list_item_get_child (item));

  for (size_t i = 0; i < G_N_ELEMENTS (texts); i++, label = gtk_widget_get_next_sibling (label))
    gtk_label_set_text (GTK_LABEL (label), texts[i]);
}

/* The items are blank: a row is written from its position once it comes into view. */
static void
show_differences (AppCompareWindow *self)
{
  g_autofree const char **blanks = g_new0 (const char *, count_listed (self) + 1);

  for (guint i = 0; i < count_listed (self); i++)
    blanks[i] = "";

  g_autoptr (GtkStringList) items = gtk_string_list_new (blanks);
  gtk_single_selection_set_model (self->selection, G_LIST_MODEL (items));
  gtk_widget_set_visible (self->difference_pane, count_listed (self) > 0);
  show_position (self);
}

static bool
is_marked (const Comparison *comparison, const char *name)
{
  const Signal *marks = recording_find (comparison->marks, name);

  return marks != NULL && trace_length (marks->trace) > 1;
}

/* A few signals get tall rows. Of many, those that differ come first. */
static JsonNode *
view_new (const Comparison *comparison)
{
  enum { MOST_TALL = 9, TALL = 36, MOST_ROWS = 200 };

  const GPtrArray *signals = recording_signals (comparison->b);
  g_autoptr (JsonObject) view = json_object_new ();
  JsonArray *rows = json_array_new ();
  guint count = comparison->n_compared > 0 ? comparison->n_paired : signals->len;

  for (int pass = 0; pass < 2; pass++)
    for (guint i = 0; i < count && json_array_get_length (rows) < MOST_ROWS; i++) {
      const Signal *signal = signals->pdata[i];
      if (pass != (count > MOST_TALL && !is_marked (comparison, signal->name)))
        continue;

      JsonObject *row = json_object_new ();
      json_object_set_string_member (row, "signal", signal->name);
      if (count <= MOST_TALL && trace_kind (signal->trace) == TRACE_LOGIC)
        json_object_set_int_member (row, "height", TALL);
      json_array_add_object_element (rows, row);
    }
  json_object_set_array_member (view, "rows", rows);
  return json_node_init_object (json_node_alloc (), view);
}

static void
show_waves (AppCompareWindow *self)
{
  const Comparison *comparison = self->comparison;
  g_autoptr (JsonNode) view = view_new (comparison);
  g_autoptr (GPtrArray) sectors = g_ptr_array_new ();
  SimTime end = MAX (recording_end (comparison->b), 1);
  Results results = { OUTCOME_FINISHED, comparison->b, end, end, sectors };

  if (self->sides_are_new)
    app_wave_view_reset (self->waves, &results, view);
  else
    app_wave_view_carry_over (self->waves, &results, view);
  app_wave_view_update (self->waves, &results);
  app_wave_view_set_ghost (self->waves, comparison->a);
  app_wave_view_set_marks (self->waves, comparison->marks);
}

/* Notes that would crowd out the waveforms go in the tooltip. */
static void
show_details (AppCompareWindow *self)
{
  enum { MOST_NOTES = 4 };

  const GPtrArray *notes = self->comparison->notes;
  g_autoptr (GString) shown = g_string_new (self->comparison->basis), rest = g_string_new (NULL);
  guint n_shown = notes->len > MOST_NOTES ? MOST_NOTES - 1 : notes->len;

  for (guint i = 0; i < notes->len; i++) {
    GString *text = i < n_shown ? shown : rest;
    g_string_append_printf (text, "%s%s", text->len > 0 ? "\n" : "", (const char *) notes->pdata[i]);
  }
  if (rest->len > 0)
    g_string_append_printf (shown, "\n%s", _ ("Point here for more notes."));
  gtk_label_set_text (self->details, shown->str);
  gtk_widget_set_tooltip_text (GTK_WIDGET (self->details), rest->len > 0 ? rest->str : NULL);
}

void
compare_window_show_results (AppCompareWindow *self)
{
  const Comparison *comparison = self->comparison;

  show_differences (self);
  if (comparison == NULL) {
    app_timeline_set_cursors (self->timeline, TIME_NEVER, TIME_NEVER);
    app_wave_view_reset (self->waves, NULL, NULL);
    return;
  }

  const char *style = comparison->n_compared == 0 ? "warning" : comparison->n_differing > 0 ? "error" : "success";
  gtk_label_set_text (self->headline, comparison->headline);
  gtk_widget_set_css_classes (GTK_WIDGET (self->headline), (const char *[]){ "heading", style, NULL });
  show_details (self);
  show_waves (self);
  g_debug ("Compared: %s %s", comparison->headline, comparison->basis);
}

void
compare_window_results_init (AppCompareWindow *self)
{
  g_autoptr (GtkListItemFactory) factory = gtk_signal_list_item_factory_new ();

  paned_release_hidden_handles (self->difference_pane);
  self->timeline = app_timeline_new ();
  app_wave_view_attach (self->waves, self->timeline);
  g_signal_connect_object (factory, "setup", G_CALLBACK (on_setup_item), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (factory, "bind", G_CALLBACK (on_bind_item), self, G_CONNECT_SWAPPED);
  gtk_list_view_set_factory (GTK_LIST_VIEW (self->difference_list), factory);
  g_signal_connect_object (self->selection, "selection-changed", G_CALLBACK (show_selected), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (self->difference_list, "activate", G_CALLBACK (show_selected), self, G_CONNECT_SWAPPED);
}
