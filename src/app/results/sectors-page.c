#include "app/results/sectors-page.h"

#include "app/application.h"
#include "app/results/hex-view.h"
#include "app/results/image-saver.h"
#include "app/results/sector-facts.h"
#include "app/results/sector-table.h"
#include "app/results/summary.h"
#include "app/results/track-view.h"
#include "base/i18n.h"
#include "paint/sector-text.h"

/* Of the page's width. */
#define MAP_SHARE 0.42

enum { SMALLEST_MAP = 120, LARGEST_MAP = 170, SHOWN_PER_MEASURED = 4 };

struct _AppSectorsPage {
  AdwBin parent;
  GtkStack *stack;
  GtkLabel *least;
  AppSectorTable *table;
  AppSectorFacts *facts;
  AppHexView *hex;
  AppTrackView *map;

  AppSession *session;
  Survey *survey;
  GPtrArray *completed; /* the results' list, once the run has ended and the survey has all of it */
  int chosen;
  SimTime least_shown;
  bool is_leading; /* the cursor is moving because of this page */
};

G_DEFINE_FINAL_TYPE (AppSectorsPage, app_sectors_page, ADW_TYPE_BIN)

static const SurveyEntry *
chosen_entry (const AppSectorsPage *self)
{
  return self->survey != NULL && self->chosen >= 0 ? survey_entry (self->survey, (guint) self->chosen) : NULL;
}

/* NULL also for a sector that a retry read, whose bytes are not those in the recording. */
static const Sector *
recorded_sector (const AppSectorsPage *self)
{
  const SurveyEntry *entry = chosen_entry (self);

  return entry != NULL && entry->sector != NULL && entry->sector->setting == NULL ? entry->sector : NULL;
}

static SimTime
cursor (const AppSectorsPage *self)
{
  return app_timeline_first_cursor (app_session_timeline (self->session));
}

/* The layout's speed stands in until a sector has come round again, and where an address repeats within a turn. */
static SimTime
revolution (const AppSectorsPage *self)
{
  const ReadPlan *plan = app_session_contents (self->session)->plan;
  SimTime measured = self->survey->revolution;
  SimTime nominal = plan != NULL && plan->layout != NULL ? time_from_seconds (60 / plan->layout->rpm) : measured;

  return ABS (measured - nominal) < nominal / 4 ? measured : nominal;
}

static void
show_map (AppSectorsPage *self)
{
  const Results *results = app_session_results (self->session);
  TrackMap map = { .survey = NULL };

  if (self->survey != NULL && results != NULL)
    map = (TrackMap){ self->survey, revolution (self), results->duration, cursor (self), self->chosen };
  app_track_view_show (self->map, &map);
}

static void
show_cursor (AppSectorsPage *self)
{
  const Sector *sector = recorded_sector (self);
  int offset = sector != NULL ? evidence_byte_at (&self->survey->evidence, sector, cursor (self)) : -1;

  app_hex_view_mark (self->hex, offset);
  if (offset >= 0)
    g_debug ("Byte %d is marked", offset);
  show_map (self);
}

static void
choose (AppSectorsPage *self, int index)
{
  self->chosen = index;

  const SurveyEntry *entry = chosen_entry (self);
  const Sector *sector = entry != NULL ? entry->sector : NULL;
  app_sector_table_select (self->table, index);
  if (entry != NULL) {
    g_autofree char *name = sector_text_entry (entry);
    g_debug ("Chose %s", name);
  }
  app_sector_facts_show (self->facts, self->survey, entry);
  app_hex_view_show (self->hex, sector != NULL ? sector->payload : NULL, sector != NULL && sector->data_ok);
  show_cursor (self);
}

static void
on_cursors_moved (AppSectorsPage *self)
{
  int index = self->survey != NULL && !self->is_leading ? survey_find (self->survey, cursor (self)) : -1;

  if (index >= 0 && index != self->chosen)
    choose (self, index);
  else
    show_cursor (self);
}

/* Leading to the waveforms. */

static void
lead_to (AppSectorsPage *self, const Sight *sight)
{
  AppTimeline *timeline = app_session_timeline (self->session);
  /* That a loop has settled shows only in what follows. */
  SimTime end = sight->measures ? sight->from + SHOWN_PER_MEASURED * (sight->to - sight->from) : sight->to;

  self->is_leading = true;
  app_timeline_seek (timeline, &(Sight){ sight->from, end, sight->signal });
  if (sight->measures)
    app_timeline_set_cursors (timeline, sight->from, sight->to);
  self->is_leading = false;
}

static void
on_entry_chosen (AppSectorsPage *self, int index)
{
  const SurveyEntry *entry = survey_entry (self->survey, (guint) index);
  g_autofree char *name = sector_text_entry (entry);

  if (index != self->chosen)
    choose (self, index);
  if (entry->from != TIME_NEVER)
    lead_to (self, &(Sight){ entry->from, entry->to });
  g_debug ("Went to %s", name);
}

static void
on_place_chosen (AppSectorsPage *self, SimTime time)
{
  int index = survey_find (self->survey, time);

  if (index >= 0)
    on_entry_chosen (self, index);
  else
    lead_to (self, &(Sight){ time, time });
}

static void
on_byte_chosen (AppSectorsPage *self, int offset)
{
  const Sector *sector = recorded_sector (self);
  Stretch place = sector != NULL ? evidence_byte_place (&self->survey->evidence, sector, offset) : NO_STRETCH;

  if (place.from != TIME_NEVER)
    lead_to (self, &(Sight){ place.from, place.to, self->survey->evidence.bytes->name });
}

static gboolean
on_least_followed (AppSectorsPage *self)
{
  SimTime time = self->survey->least.time;

  choose (self, survey_find (self->survey, time));
  lead_to (self, &(Sight){ time, time, self->survey->evidence.margin->name });
  return GDK_EVENT_STOP;
}

static void
on_save_wanted (AppSectorsPage *self)
{
  image_saver_start_unverified (GTK_WINDOW (gtk_widget_get_root (GTK_WIDGET (self))), self->session,
                                chosen_entry (self)->sector);
}

/* Following the run. */

static void
show_least (AppSectorsPage *self)
{
  PulseMargin least = self->survey != NULL ? self->survey->least : NO_PULSE_MARGIN;
  int index = least.time != TIME_NEVER ? survey_find (self->survey, least.time) : -1;

  gtk_widget_set_visible (GTK_WIDGET (self->least), index >= 0);
  if (index >= 0 && least.time != self->least_shown) {
    g_autofree char *margin = sector_text_margin (least);
    g_autofree char *name = sector_text_entry (survey_entry (self->survey, (guint) index));
    g_autofree char *text = g_strdup_printf (_ ("%s in %s"), margin, name);
    g_autofree char *markup = g_markup_printf_escaped ("%s<a href='#'>%s</a>", _ ("Least margin "), text);
    gtk_label_set_markup (self->least, markup);
  }
  self->least_shown = least.time;
}

static void
take_entries (AppSectorsPage *self, guint n_kept)
{
  bool loses_choice = self->chosen >= (int) n_kept;

  app_sector_table_update (self->table, self->survey, n_kept);
  if (loses_choice)
    choose (self, -1);
  gtk_stack_set_visible_child_name (self->stack,
                                    self->survey != NULL && self->survey->entries->len > 0 ? "sectors" : "empty");
  show_least (self);
  show_map (self);
}

static void
start_over (AppSectorsPage *self, Recording *recording)
{
  g_autoptr (Survey) old = g_steal_pointer (&self->survey);

  self->survey = recording != NULL ? survey_new (recording) : NULL;
  g_clear_pointer (&self->completed, g_ptr_array_unref);
  take_entries (self, 0);
  choose (self, -1);
}

static int
first_retried (const Survey *survey)
{
  for (guint i = 0; i < survey->entries->len; i++) {
    const Sector *sector = survey_entry (survey, i)->sector;
    if (sector != NULL && sector->setting != NULL && sector->data_ok)
      return (int) i;
  }
  return -1;
}

static void
complete (AppSectorsPage *self, const Results *results)
{
  g_autoptr (Tally) tally = summary_tally (app_session_contents (self->session), results);

  self->completed = g_ptr_array_ref (results->sectors);
  if (tally != NULL)
    take_entries (self, survey_add_missing (self->survey, tally));

  int index = self->chosen >= 0 ? self->chosen : first_retried (self->survey);
  if (index < 0)
    index = survey_find (self->survey, cursor (self));
  choose (self, index >= 0 ? index : survey_most_telling (self->survey));
}

static void
on_changed (AppSectorsPage *self)
{
  const Results *results = app_session_results (self->session);
  Recording *recording = results != NULL ? results->recording : NULL;
  bool was_retried = results != NULL && self->completed != NULL && self->completed != results->sectors;

  if (was_retried || recording != (self->survey != NULL ? self->survey->recording : NULL))
    start_over (self, recording);
  if (results == NULL)
    return;
  (results->stale ? gtk_widget_add_css_class : gtk_widget_remove_css_class) (GTK_WIDGET (self), "stale");
  if (self->completed != NULL)
    return;
  if (results->sectors->len != self->survey->sectors->len)
    take_entries (self, survey_update (self->survey, results->sectors));
  if (results->outcome == OUTCOME_FINISHED || results->outcome == OUTCOME_STOPPED)
    complete (self, results);
}

void
app_sectors_page_attach (AppSectorsPage *self, AppSession *session)
{
  self->session = session;
  g_signal_connect_object (session, "changed", G_CALLBACK (on_changed), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (app_session_timeline (session), "cursors-moved", G_CALLBACK (on_cursors_moved), self,
                           G_CONNECT_SWAPPED);
}

static void
on_resized (AppSectorsPage *self, int width)
{
  int side = CLAMP ((int) (width * MAP_SHARE), SMALLEST_MAP, LARGEST_MAP);

  gtk_widget_set_size_request (GTK_WIDGET (self->map), side, side);
  app_hex_view_fit (self->hex, width);
}

static void
app_sectors_page_finalize (GObject *object)
{
  g_clear_pointer (&APP_SECTORS_PAGE (object)->survey, survey_free);
  g_clear_pointer (&APP_SECTORS_PAGE (object)->completed, g_ptr_array_unref);
  G_OBJECT_CLASS (app_sectors_page_parent_class)->finalize (object);
}

static void
app_sectors_page_class_init (AppSectorsPageClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  G_OBJECT_CLASS (class)->finalize = app_sectors_page_finalize;
  g_type_ensure (APP_TYPE_HEX_VIEW);
  g_type_ensure (APP_TYPE_SECTOR_FACTS);
  g_type_ensure (APP_TYPE_SECTOR_TABLE);
  gtk_widget_class_set_template_from_resource (widget_class, UI_RESOURCE ("sectors-page.ui"));
  gtk_widget_class_bind_template_child (widget_class, AppSectorsPage, stack);
  gtk_widget_class_bind_template_child (widget_class, AppSectorsPage, least);
  gtk_widget_class_bind_template_child (widget_class, AppSectorsPage, table);
  gtk_widget_class_bind_template_child (widget_class, AppSectorsPage, facts);
  gtk_widget_class_bind_template_child (widget_class, AppSectorsPage, hex);
  gtk_widget_class_bind_template_callback (widget_class, lead_to);
  gtk_widget_class_bind_template_callback (widget_class, on_byte_chosen);
  gtk_widget_class_bind_template_callback (widget_class, on_entry_chosen);
  gtk_widget_class_bind_template_callback (widget_class, on_least_followed);
  gtk_widget_class_bind_template_callback (widget_class, on_resized);
  gtk_widget_class_bind_template_callback (widget_class, on_save_wanted);
}

static void
app_sectors_page_init (AppSectorsPage *self)
{
  self->chosen = -1;
  self->least_shown = TIME_NEVER;
  gtk_widget_init_template (GTK_WIDGET (self));
  self->map =
    g_object_new (APP_TYPE_TRACK_VIEW, "width-request", SMALLEST_MAP, "height-request", SMALLEST_MAP, NULL);
  g_signal_connect_swapped (self->map, "chosen", G_CALLBACK (on_place_chosen), self);
  app_sector_facts_set_picture (self->facts, GTK_WIDGET (self->map));
}
