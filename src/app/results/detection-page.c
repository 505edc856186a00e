#include "app/results/detection-page.h"

#include "app/application.h"
#include "app/labels.h"
#include "app/results/choice-row.h"
#include "app/results/summary.h"
#include "base/i18n.h"
#include "paint/sector-text.h"

enum { MOST_CHANNELS = 40, MOST_FIELDS = 100, FIELD_BYTES_SHOWN = 12, TIME_DIGITS = 5, ROOM_FOR_REFUSAL = 60 };

struct _AppDetectionPage {
  AdwBin parent;
  GtkScrolledWindow *scroller;
  GtkBox *sections, *choices, *channels;
  GtkLabel *summary, *warnings, *lack, *more_fields;
  GtkWidget *fields_section, *channels_section;
  GtkListBox *fields;

  AppSession *session;
  AppChoiceRow *rows[N_CHOICES];
  bool is_filled; /* with the present contents */
};

G_DEFINE_FINAL_TYPE (AppDetectionPage, app_detection_page, ADW_TYPE_BIN)

static const ReadPlan *
present_plan (AppDetectionPage *self)
{
  const Contents *contents = app_session_contents (self->session);

  return contents != NULL ? contents->plan : NULL;
}

static char *
describe_rest (guint count, guint most)
{
  return count > most ? g_strdup_printf (ngettext ("%u more is listed by “platterscope-cli read”.",
                                                   "%u more are listed by “platterscope-cli read”.", count - most),
                                         count - most)
                      : g_strdup ("");
}

static void
add_paragraph (GtkBox *box, const char *name, const char *text)
{
  g_autofree char *markup = g_markup_printf_escaped ("<b>%s</b>  %s", name, text);

  gtk_box_append (box, g_object_new (GTK_TYPE_LABEL, "label", markup, "use-markup", TRUE, "xalign", 0.0, "wrap",
                                     TRUE, "wrap-mode", PANGO_WRAP_WORD_CHAR, "max-width-chars", 10, NULL));
}

/* Neighbours with the same finding share it, since most of an analyser's channels are often unused. */
static void
list_channels (AppDetectionPage *self, const GArray *channels)
{
  const ChannelFinding *findings = (const ChannelFinding *) (void *) channels->data;
  guint count = MIN (channels->len, MOST_CHANNELS);
  g_autofree char *rest = describe_rest (channels->len, MOST_CHANNELS);
  g_autoptr (GString) names = g_string_new (NULL);

  box_empty (self->channels);
  for (guint i = 0; i < count; i++) {
    g_string_append_printf (names, "%s%s", names->len > 0 ? ", " : "", findings[i].channel->name);
    if (i + 1 < count && g_str_equal (findings[i].text, findings[i + 1].text))
      continue;
    add_paragraph (self->channels, names->str, findings[i].text);
    g_string_truncate (names, 0);
  }
  if (*rest != '\0')
    add_paragraph (self->channels, "…", rest);
}

static GtkWidget *
field_row_new (const RawField *field)
{
  g_autoptr (GBytes) start =
    g_bytes_new_from_bytes (field->bytes, 0, MIN (g_bytes_get_size (field->bytes), FIELD_BYTES_SHOWN));
  g_autofree char *time = quantity_format_time (field->time, TIME_DIGITS), *pairs = sector_text_hex (start, 0);
  g_autofree char *place =
    g_strdup_printf (ngettext ("At %s, %zu byte", "At %s, %zu bytes", field->length), time, field->length);
  g_autofree char *markup = g_markup_printf_escaped ("%s\n<tt><i>%s</i></tt>", place, pairs);

  return g_object_new (GTK_TYPE_LABEL, "label", markup, "use-markup", TRUE, "xalign", 0.0, "ellipsize",
                       PANGO_ELLIPSIZE_END, "max-width-chars", 10, NULL);
}

static void
list_fields (AppDetectionPage *self, const GPtrArray *fields)
{
  g_autofree char *rest = describe_rest (fields->len, MOST_FIELDS);

  list_box_empty (self->fields);
  for (guint i = 0; i < MIN (fields->len, MOST_FIELDS); i++)
    gtk_list_box_append (self->fields, field_row_new (fields->pdata[i]));
  label_show (self->more_fields, rest);
  gtk_widget_set_visible (self->fields_section, fields->len > 0);
}

static void
on_field_activated (AppDetectionPage *self, GtkListBoxRow *row)
{
  const Detection *detection = present_plan (self)->detection;
  const RawField *field = detection->raw_fields->pdata[gtk_list_box_row_get_index (row)];
  SimTime length = time_from_seconds (8 * (double) field->length / detection->bit_rate);
  bool shows_channels = app_session_contents (self->session)->channels != NULL;

  app_timeline_seek (
    app_session_timeline (self->session),
    &(Sight){ field->time, field->time + length, shows_channels ? detection->channel->name : NULL });
}

static void
fill (AppDetectionPage *self, const ReadPlan *plan)
{
  const Detection *detection = plan->detection;
  g_autofree char *warnings = summary_warnings (plan);

  label_show (self->summary, detection->summary);
  label_show (self->warnings, warnings);
  for (int choice = 0; choice < N_CHOICES; choice++)
    app_choice_row_show (self->rows[choice], app_session_contents (self->session));
  label_show (self->lack, detection->findings[TOPIC_LAYOUT].reason);
  list_fields (self, detection->raw_fields);
  list_channels (self, detection->channels);
  /* Once a disk signal has been found, the other channels matter less than the choices. */
  gtk_box_reorder_child_after (self->sections, self->channels_section,
                               detection->raw_fields->len > 0 ? GTK_WIDGET (self->choices) : self->fields_section);
  if (app_session_contents (self->session)->request->changed == CHOICE_NONE)
    gtk_adjustment_set_value (gtk_scrolled_window_get_vadjustment (self->scroller), 0);
  self->is_filled = true;
}

static void
refresh (AppDetectionPage *self)
{
  const ReadPlan *plan = present_plan (self);

  if (plan == NULL || !gtk_widget_get_mapped (GTK_WIDGET (self)))
    return;
  if (!self->is_filled)
    fill (self, plan);
  gtk_widget_set_visible (self->channels_section, plan->detection->channels->len > 0
                                                    && summary_has_no_data (app_session_results (self->session)));
}

static void
on_replaced (AppDetectionPage *self)
{
  self->is_filled = false;
}

static void
scroll_to (AppDetectionPage *self, GtkWidget *row)
{
  GtkAdjustment *place = gtk_scrolled_window_get_vadjustment (self->scroller);
  graphene_rect_t bounds;

  if (!gtk_widget_compute_bounds (row, GTK_WIDGET (self->sections), &bounds))
    return;

  double least = bounds.origin.y + bounds.size.height + ROOM_FOR_REFUSAL - gtk_adjustment_get_page_size (place);
  gtk_adjustment_set_value (place, MIN (MAX (gtk_adjustment_get_value (place), least), bounds.origin.y));
}

static void
on_refused (AppDetectionPage *self, const ReadRequest *request, const char *message)
{
  const char *text = request->choices[request->changed];

  app_choice_row_refuse (self->rows[request->changed], text != NULL ? text : "", message);
  if (gtk_widget_get_mapped (GTK_WIDGET (self)))
    scroll_to (self, GTK_WIDGET (self->rows[request->changed]));
  else
    app_session_notify (self->session, message);
}

AppDetectionPage *
app_detection_page_new (AppSession *session)
{
  AppDetectionPage *self = g_object_new (APP_TYPE_DETECTION_PAGE, NULL);

  self->session = session;
  g_signal_connect_object (session, "replaced", G_CALLBACK (on_replaced), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (session, "changed", G_CALLBACK (refresh), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (session, "refused", G_CALLBACK (on_refused), self, G_CONNECT_SWAPPED);
  g_signal_connect_after (self, "map", G_CALLBACK (refresh), NULL);
  return self;
}

static void
app_detection_page_class_init (AppDetectionPageClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  gtk_widget_class_set_template_from_resource (widget_class, UI_RESOURCE ("detection-page.ui"));
  gtk_widget_class_bind_template_child (widget_class, AppDetectionPage, scroller);
  gtk_widget_class_bind_template_child (widget_class, AppDetectionPage, sections);
  gtk_widget_class_bind_template_child (widget_class, AppDetectionPage, lack);
  gtk_widget_class_bind_template_child (widget_class, AppDetectionPage, choices);
  gtk_widget_class_bind_template_child (widget_class, AppDetectionPage, summary);
  gtk_widget_class_bind_template_child (widget_class, AppDetectionPage, warnings);
  gtk_widget_class_bind_template_child (widget_class, AppDetectionPage, channels);
  gtk_widget_class_bind_template_child (widget_class, AppDetectionPage, more_fields);
  gtk_widget_class_bind_template_child (widget_class, AppDetectionPage, fields_section);
  gtk_widget_class_bind_template_child (widget_class, AppDetectionPage, channels_section);
  gtk_widget_class_bind_template_child (widget_class, AppDetectionPage, fields);
  gtk_widget_class_bind_template_callback (widget_class, on_field_activated);
}

static void
app_detection_page_init (AppDetectionPage *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  for (int choice = 0; choice < N_CHOICES; choice++) {
    self->rows[choice] = app_choice_row_new (choice);
    gtk_box_append (self->choices, GTK_WIDGET (self->rows[choice]));
  }
}
