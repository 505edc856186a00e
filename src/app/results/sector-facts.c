#include "app/results/sector-facts.h"

#include "app/application.h"
#include "app/labels.h"
#include "base/i18n.h"
#include "lab/disk/unverified.h"
#include "lab/retry.h"
#include "paint/sector-text.h"

typedef enum { LINK_HEADER_LOCK, LINK_DATA_LOCK, LINK_MARGIN, LINK_CAUSE, N_LINKS } Link;

struct _AppSectorFacts {
  AdwBin parent;
  AdwBin *picture;
  GtkLabel *title, *status, *header_lock, *data_lock, *margin, *cause, *header, *data, *retry;

  Sight sights[N_LINKS];
  const char *setting;
};

static guint followed_signal, save_wanted_signal;

G_DEFINE_FINAL_TYPE (AppSectorFacts, app_sector_facts, ADW_TYPE_BIN)

/* Only `text` is the link. */
static void
show_link (GtkLabel *label, const char *before, const char *text, const char *after)
{
  g_autofree char *markup = g_markup_printf_escaped ("%s<a href='#'>%s</a>%s", before, text, after);

  gtk_label_set_markup (label, markup);
  gtk_widget_set_visible (GTK_WIDGET (label), TRUE);
}

static void
show_lock (GtkLabel *label, Sight *sight, const Evidence *evidence, SimTime mark, const char *name)
{
  LockTime lock = mark > 0 ? evidence_lock_before (evidence, mark) : (LockTime){ LOCK_UNKNOWN };
  g_autofree char *length = quantity_format_time (lock.to - lock.from, 2);
  g_autofree char *text = g_strconcat (lock.kind == LOCK_AT_ONCE ? "≤ "
                                       : lock.kind == LOCK_NEVER ? "> "
                                                                 : "",
                                       length, NULL);

  if (lock.kind == LOCK_UNKNOWN) {
    label_show (label, NULL);
    return;
  }
  *sight = (Sight){ lock.from, lock.to, evidence->phase_error->name, .measures = true };
  show_link (label, name, text, "");
}

static void
show_margin (AppSectorFacts *self, const Evidence *evidence, PulseMargin margin)
{
  g_autofree char *text = sector_text_margin (margin);

  if (margin.time == TIME_NEVER) {
    label_show (self->margin, NULL);
    return;
  }
  self->sights[LINK_MARGIN] = (Sight){ margin.time, margin.time, evidence->margin->name };
  show_link (self->margin, _ ("Worst margin "), text, "");
}

static void
show_cause (AppSectorFacts *self, const Survey *survey, const SurveyEntry *entry)
{
  g_auto (Cause) cause = survey_cause (survey, entry);

  if (cause.kind == CAUSE_NONE) {
    label_show (self->cause,
                entry->sector == NULL ? _ ("No header has this address, and the run does not show why.") : NULL);
    return;
  }

  g_autofree char *rest = g_strconcat (". ", cause.message, NULL);
  self->sights[LINK_CAUSE] = (Sight){ cause.from, cause.to, cause.signal };
  show_link (self->cause, "", cause_title (cause.kind), rest);
  g_debug ("Finding: %s", cause_name (cause.kind));
}

static char *
describe_check (const SectorCheck *check)
{
  g_autofree char *read = sector_check_format (check, check->read);
  g_autofree char *computed = sector_check_format (check, check->computed);

  if (check->width == 0)
    return g_strdup (_ ("The check was not reached"));
  return g_strdup_printf (_ ("Check read %s, computed %s"), read, computed);
}

static char *
describe_payload (const Sector *sector)
{
  guint size = (guint) g_bytes_get_size (sector->payload);
  int bits = sector->corrected_bits;

  if (!sector->data_ok)
    return g_strdup_printf (ngettext ("⚠ %u unverified byte", "⚠ %u unverified bytes", size), size);
  if (bits > 0)
    return g_strdup_printf (ngettext ("%u bytes, with %d bit corrected", "%u bytes, with %d bits corrected", bits),
                            size, bits);
  return g_strdup_printf (ngettext ("%u byte of verified data", "%u bytes of verified data", size), size);
}

static void
show_bytes (AppSectorFacts *self, const Sector *sector)
{
  label_show (self->header, NULL);
  label_show (self->data, NULL);
  if (sector != NULL && sector->header != NULL) {
    g_autofree char *pairs = sector_text_hex (sector->header, 0), *check = describe_check (&sector->header_check);
    g_autofree char *markup =
      g_markup_printf_escaped ("%s <tt>%s</tt>", sector->header_ok ? _ ("Header") : _ ("Unverified header"), pairs);
    gtk_label_set_markup (self->header, markup);
    gtk_widget_set_tooltip_text (GTK_WIDGET (self->header), check);
    gtk_widget_set_visible (GTK_WIDGET (self->header), TRUE);
  }
  if (sector != NULL && sector->payload != NULL) {
    g_autofree char *check = describe_check (&sector->data_check), *text = describe_payload (sector);
    g_autofree char *lead = g_strconcat (text, ". ", NULL);
    if (!sector->data_ok && unverified_has_bytes (sector))
      show_link (self->data, lead, _ ("Save…"), "");
    else
      label_show (self->data, text);
    gtk_widget_set_tooltip_text (GTK_WIDGET (self->data), check);
    (sector->data_ok ? gtk_widget_remove_css_class : gtk_widget_add_css_class) (GTK_WIDGET (self->data), "warning");
  }
}

static void
show_heading (AppSectorFacts *self, const Survey *survey, const SurveyEntry *entry)
{
  g_autofree char *title = sector_text_entry (entry), *status = sector_text_status (entry);
  guint n_passes = survey_count_passes (survey, entry);
  g_autofree char *repeated = g_strdup_printf (_ ("%s, pass %u of %u"), status, entry->pass, n_passes);

  label_show (self->title, title);
  label_show (self->status, n_passes > 1 ? repeated : status);
}

static void
show_retry (AppSectorFacts *self, const char *setting)
{
  g_autofree char *text =
    g_strdup_printf (_ ("Read in a retry: %s. The waveforms show the first try.\n"), retry_setting_label (setting));

  self->setting = setting;
  show_link (self->retry, text, _ ("Open that board"), "");
  g_debug ("Read by %s", setting);
}

static gboolean
on_retry_link (AppSectorFacts *self)
{
  gtk_widget_activate_action (GTK_WIDGET (self), "win.open-setting", "s", self->setting);
  return GDK_EVENT_STOP;
}

static gboolean
on_save_link (AppSectorFacts *self)
{
  g_signal_emit (self, save_wanted_signal, 0);
  return GDK_EVENT_STOP;
}

void
app_sector_facts_show (AppSectorFacts *self, const Survey *survey, const SurveyEntry *entry)
{
  GtkLabel *labels[] = { self->title, self->header_lock, self->data_lock, self->margin, self->cause, self->retry };
  const Sector *sector = entry != NULL ? entry->sector : NULL;

  for (size_t i = 0; i < G_N_ELEMENTS (labels); i++)
    label_show (labels[i], NULL);
  show_bytes (self, sector);
  if (entry == NULL) {
    label_show (self->status, _ ("Choose a sector"));
    return;
  }
  show_heading (self, survey, entry);
  show_cause (self, survey, entry);
  if (sector != NULL && sector->setting != NULL)
    show_retry (self, sector->setting);
  if (sector == NULL || sector->setting != NULL)
    return;
  show_lock (self->header_lock, &self->sights[LINK_HEADER_LOCK], &survey->evidence, sector->time,
             _ ("Header lock "));
  show_lock (self->data_lock, &self->sights[LINK_DATA_LOCK], &survey->evidence, sector->data_time,
             _ ("Data lock "));
  show_margin (self, &survey->evidence, entry->margin);
}

void
app_sector_facts_set_picture (AppSectorFacts *self, GtkWidget *picture)
{
  adw_bin_set_child (self->picture, picture);
}

static gboolean
on_link (GtkLabel *label, G_GNUC_UNUSED const char *address, AppSectorFacts *self)
{
  const GtkLabel *labels[N_LINKS] = { [LINK_HEADER_LOCK] = self->header_lock,
                                      [LINK_DATA_LOCK] = self->data_lock,
                                      [LINK_MARGIN] = self->margin,
                                      [LINK_CAUSE] = self->cause };

  for (Link link = 0; link < N_LINKS; link++)
    if (labels[link] == label)
      g_signal_emit (self, followed_signal, 0, &self->sights[link]);
  return GDK_EVENT_STOP;
}

static void
app_sector_facts_class_init (AppSectorFactsClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  followed_signal = g_signal_new ("followed", APP_TYPE_SECTOR_FACTS, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                                  G_TYPE_NONE, 1, G_TYPE_POINTER);
  save_wanted_signal =
    g_signal_new ("save-wanted", APP_TYPE_SECTOR_FACTS, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
  gtk_widget_class_set_template_from_resource (widget_class, UI_RESOURCE ("sector-facts.ui"));
  gtk_widget_class_bind_template_child (widget_class, AppSectorFacts, picture);
  gtk_widget_class_bind_template_child (widget_class, AppSectorFacts, title);
  gtk_widget_class_bind_template_child (widget_class, AppSectorFacts, status);
  gtk_widget_class_bind_template_child (widget_class, AppSectorFacts, header_lock);
  gtk_widget_class_bind_template_child (widget_class, AppSectorFacts, data_lock);
  gtk_widget_class_bind_template_child (widget_class, AppSectorFacts, margin);
  gtk_widget_class_bind_template_child (widget_class, AppSectorFacts, cause);
  gtk_widget_class_bind_template_child (widget_class, AppSectorFacts, header);
  gtk_widget_class_bind_template_child (widget_class, AppSectorFacts, data);
  gtk_widget_class_bind_template_child (widget_class, AppSectorFacts, retry);
  gtk_widget_class_bind_template_callback (widget_class, on_link);
  gtk_widget_class_bind_template_callback (widget_class, on_retry_link);
  gtk_widget_class_bind_template_callback (widget_class, on_save_link);
}

static void
app_sector_facts_init (AppSectorFacts *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}
