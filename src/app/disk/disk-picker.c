#include "app/disk/disk-picker.h"

#include "app/application.h"
#include "base/i18n.h"

typedef enum { LOOK_GOOD, LOOK_IDLE, LOOK_DOUBTFUL, LOOK_BAD } Look;

static const struct {
  const char *icon, *style;
} looks[] = {
  [LOOK_GOOD] = { "object-select-symbolic", "success" },
  [LOOK_IDLE] = { "content-loading-symbolic", "dim-label" },
  [LOOK_DOUBTFUL] = { "dialog-warning-symbolic", "warning" },
  [LOOK_BAD] = { "dialog-error-symbolic", "error" },
};

struct _AppDiskPicker {
  AdwBin parent;
  GtkToggleButton *tracks, *needed, *captures;
  GtkStack *stack;
  GtkListView *list;
  GtkSingleSelection *selection;
  GtkStringList *rows; /* a digit for the Look, the detail, a line's end and the title */

  const DiskSummary *summary;
  GArray *indexes; /* of each row's track or source */
  int track, source;
  bool is_changing;
};

static guint chosen_signal, opened_signal;

G_DEFINE_FINAL_TYPE (AppDiskPicker, app_disk_picker, ADW_TYPE_BIN)

char *
disk_picker_title (const DiskTrack *track)
{
  return g_strdup_printf (_ ("Cylinder %d, head %d"), track->shape.cylinder, track->shape.head);
}

static char *
make_row (Look look, const char *title, char *detail)
{
  g_autofree char *row = g_strdup_printf ("%d%s\n%s", (int) look, g_strdelimit (detail, "\n", ' '), title);

  return g_utf8_make_valid (row, -1);
}

static char *
track_row (const DiskTrack *track)
{
  g_autofree char *title = disk_picker_title (track), *detail = disk_track_describe (track);

  if (disk_track_is_needed (track))
    return make_row (track->n_verified > 0 ? LOOK_DOUBTFUL : LOOK_BAD, title, detail);
  return make_row (track->worst == SLOT_WAITING ? LOOK_IDLE : LOOK_GOOD, title, detail);
}

static char *
source_row (const DiskSource *source)
{
  static const Look by_state[] = { [DISK_SOURCE_WAITING] = LOOK_IDLE,
                                   [DISK_SOURCE_READ] = LOOK_GOOD,
                                   [DISK_SOURCE_BLANK] = LOOK_DOUBTFUL,
                                   [DISK_SOURCE_FAILED] = LOOK_BAD,
                                   [DISK_SOURCE_SKIPPED] = LOOK_IDLE };
  g_autofree char *detail = disk_source_describe (source);
  bool is_doubtful = source->state == DISK_SOURCE_READ && (source->message != NULL || source->falls_short);

  return make_row (is_doubtful ? LOOK_DOUBTFUL : by_state[source->state], source->name, detail);
}

static bool
lists_sources (AppDiskPicker *self)
{
  return gtk_toggle_button_get_active (self->captures);
}

void
app_disk_picker_select (AppDiskPicker *self, int track, int source, bool scrolls)
{
  int wanted = lists_sources (self) ? source : track;
  guint row = 0;

  self->track = track;
  self->source = source;
  while (row < self->indexes->len && (int) g_array_index (self->indexes, guint, row) != wanted)
    row++;
  self->is_changing = true;
  gtk_single_selection_set_selected (self->selection, row < self->indexes->len ? row : GTK_INVALID_LIST_POSITION);
  self->is_changing = false;
  if (scrolls && self->indexes->len > 0)
    gtk_widget_activate_action (GTK_WIDGET (self->list), "list.scroll-to-item", "u",
                                row < self->indexes->len ? row : 0);
}

/* Only what differs is replaced, so that the list stays where the user has scrolled it. */
static void
replace_rows (AppDiskPicker *self, GPtrArray *rows)
{
  guint n_old = g_list_model_get_n_items (G_LIST_MODEL (self->rows)), n_new = rows->len,
        n_both = MIN (n_old, n_new);

  self->is_changing = true;
  for (guint i = 0; i < n_both; i++)
    if (!g_str_equal (gtk_string_list_get_string (self->rows, i), rows->pdata[i]))
      gtk_string_list_splice (self->rows, i, 1, (const char *const[]){ rows->pdata[i], NULL });
  g_ptr_array_add (rows, NULL);
  gtk_string_list_splice (self->rows, n_both, n_old - n_both, (const char *const *) rows->pdata + n_both);
  self->is_changing = false;
}

static void
fill (AppDiskPicker *self)
{
  const DiskSummary *summary = self->summary;
  g_autoptr (GPtrArray) rows = g_ptr_array_new_with_free_func (g_free);
  bool only_needed = gtk_toggle_button_get_active (self->needed);

  g_array_set_size (self->indexes, 0);
  for (guint i = 0; i < (lists_sources (self) ? summary->sources : summary->tracks)->len; i++) {
    if (only_needed && !disk_track_is_needed (disk_summary_track (summary, i)))
      continue;
    g_ptr_array_add (rows, lists_sources (self) ? source_row (disk_summary_source (summary, i))
                                                : track_row (disk_summary_track (summary, i)));
    g_array_append_val (self->indexes, i);
  }
  gtk_stack_set_visible_child_name (self->stack, rows->len == 0 && only_needed ? "none" : "list");
  replace_rows (self, rows);
}

void
app_disk_picker_show (AppDiskPicker *self, const DiskSummary *summary)
{
  g_autofree char *label = g_strdup_printf (_ ("_Needed (%u)"), summary->n_needed);

  self->summary = summary;
  gtk_button_set_label (GTK_BUTTON (self->needed), label);
  fill (self);
}

void
app_disk_picker_show_needed (AppDiskPicker *self)
{
  gtk_toggle_button_set_active (self->needed, TRUE);
}

static void
on_toggled (AppDiskPicker *self, GtkToggleButton *button)
{
  if (self->summary == NULL || !gtk_toggle_button_get_active (button))
    return;
  self->is_changing = true;
  gtk_string_list_splice (self->rows, 0, g_list_model_get_n_items (G_LIST_MODEL (self->rows)), NULL);
  fill (self);
  app_disk_picker_select (self, self->track, self->source, true);
}

static void
choose_row (AppDiskPicker *self, guint row)
{
  int index = (int) g_array_index (self->indexes, guint, row);

  g_signal_emit (self, chosen_signal, 0, lists_sources (self) ? -1 : index, lists_sources (self) ? index : -1);
}

static void
on_selected (AppDiskPicker *self)
{
  guint row = gtk_single_selection_get_selected (self->selection);

  if (!self->is_changing && row < self->indexes->len)
    choose_row (self, row);
}

static void
on_activated (AppDiskPicker *self, guint row)
{
  choose_row (self, row);
  g_signal_emit (self, opened_signal, 0);
}

static GtkWidget *
new_line (PangoEllipsizeMode ellipsize)
{
  return g_object_new (GTK_TYPE_LABEL, "xalign", 0.0, "ellipsize", ellipsize, NULL);
}

static void
on_setup (G_GNUC_UNUSED GtkListItemFactory *factory, GtkListItem *item)
{
  GtkWidget *grid = g_object_new (GTK_TYPE_GRID, "column-spacing", 10, "margin-top", 3, "margin-bottom", 3, NULL);
  GtkWidget *detail = new_line (PANGO_ELLIPSIZE_END);

  gtk_widget_set_css_classes (detail, (const char *[]){ "caption", "secondary", NULL });
  gtk_grid_attach (GTK_GRID (grid), gtk_image_new (), 0, 0, 1, 2);
  gtk_grid_attach (GTK_GRID (grid), new_line (PANGO_ELLIPSIZE_START), 1, 0, 1, 1);
  gtk_grid_attach (GTK_GRID (grid), detail, 1, 1, 1, 1);
  gtk_list_item_set_child (item, grid);
}

static void
on_bind (G_GNUC_UNUSED GtkListItemFactory *factory, GtkListItem *item)
{
  GtkGrid *grid = GTK_GRID (gtk_list_item_get_child (item));
  GtkWidget *icon = gtk_grid_get_child_at (grid, 0, 0);
  const char *row = gtk_string_object_get_string (gtk_list_item_get_item (item));
  g_auto (GStrv) lines = g_strsplit (row + 1, "\n", 2);

  gtk_image_set_from_icon_name (GTK_IMAGE (icon), looks[row[0] - '0'].icon);
  gtk_widget_set_css_classes (icon, (const char *[]){ looks[row[0] - '0'].style, NULL });
  gtk_label_set_text (GTK_LABEL (gtk_grid_get_child_at (grid, 1, 0)), lines[1]);
  gtk_label_set_text (GTK_LABEL (gtk_grid_get_child_at (grid, 1, 1)), lines[0]);
}

static void
app_disk_picker_finalize (GObject *object)
{
  g_array_unref (APP_DISK_PICKER (object)->indexes);
  G_OBJECT_CLASS (app_disk_picker_parent_class)->finalize (object);
}

static void
app_disk_picker_class_init (AppDiskPickerClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  G_OBJECT_CLASS (class)->finalize = app_disk_picker_finalize;
  chosen_signal = g_signal_new ("chosen", APP_TYPE_DISK_PICKER, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE,
                                2, G_TYPE_INT, G_TYPE_INT);
  opened_signal =
    g_signal_new ("opened", APP_TYPE_DISK_PICKER, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
  gtk_widget_class_set_template_from_resource (widget_class, UI_RESOURCE ("disk-picker.ui"));
  gtk_widget_class_bind_template_child (widget_class, AppDiskPicker, tracks);
  gtk_widget_class_bind_template_child (widget_class, AppDiskPicker, needed);
  gtk_widget_class_bind_template_child (widget_class, AppDiskPicker, captures);
  gtk_widget_class_bind_template_child (widget_class, AppDiskPicker, stack);
  gtk_widget_class_bind_template_child (widget_class, AppDiskPicker, list);
  gtk_widget_class_bind_template_child (widget_class, AppDiskPicker, selection);
  gtk_widget_class_bind_template_child (widget_class, AppDiskPicker, rows);
  gtk_widget_class_bind_template_callback (widget_class, on_activated);
  gtk_widget_class_bind_template_callback (widget_class, on_bind);
  gtk_widget_class_bind_template_callback (widget_class, on_selected);
  gtk_widget_class_bind_template_callback (widget_class, on_setup);
  gtk_widget_class_bind_template_callback (widget_class, on_toggled);
}

static void
app_disk_picker_init (AppDiskPicker *self)
{
  self->indexes = g_array_new (FALSE, FALSE, sizeof (guint));
  gtk_widget_init_template (GTK_WIDGET (self));
}
