#include "app/results/sector-row.h"

#include "app/labels.h"
#include "app/results/result-list.h"
#include "base/i18n.h"
#include "paint/sector-text.h"
#include "paint/wave/time-axis.h"

enum { PREVIEW_LENGTH = 96, ICON_SIZE = 12, CELL_SPACING = 4 };

typedef char *(*CellText) (const SurveyEntry *entry);

/* Where they differ, the computed value goes under the one read. */
static char *
check_text (const SectorCheck *check)
{
  g_autofree char *read = sector_check_format (check, check->read);
  g_autofree char *computed = sector_check_format (check, check->computed);

  if (check->width == 0)
    return g_strdup ("");
  return check->read == check->computed ? g_strconcat ("=", read, NULL) : g_strconcat (read, "\n≠", computed, NULL);
}

static char *
header_check_text (const SurveyEntry *entry)
{
  return entry->sector != NULL ? check_text (&entry->sector->header_check) : g_strdup ("");
}

static char *
last_check_text (const SurveyEntry *entry)
{
  return entry->sector != NULL && entry->sector->header_ok ? check_text (&entry->sector->data_check)
                                                           : header_check_text (entry);
}

static char *
margin_text (const SurveyEntry *entry)
{
  return entry->margin.time != TIME_NEVER ? g_strdup_printf (_ ("%.0f ns"), entry->margin.seconds * 1e9)
                                          : g_strdup ("");
}

static char *
time_text (const SurveyEntry *entry)
{
  return entry->from != TIME_NEVER ? time_axis_format (entry->from, entry->from / 1000) : g_strdup ("");
}

static char *
payload_text (const SurveyEntry *entry)
{
  return entry->sector != NULL ? sector_text_payload (entry->sector, PREVIEW_LENGTH) : g_strdup ("");
}

static const struct {
  const char *title, *help;
  CellText text;
  int pixels;      /* the least width */
  int table_width; /* from which it is shown */
  bool expands, is_number, is_code;
} columns[] = {
  { N_ ("Address"), N_ ("Cylinder, head and sector; #2 is its second time round"), sector_text_entry, 84, 0,
    .expands = true },
  { N_ ("Status"), N_ ("How the reading ended"), sector_text_status, 56, 0, .expands = true },
  { N_ ("Header"), N_ ("The header’s check as read, and as computed where that differs"), header_check_text, 48,
    450, .is_number = true, .is_code = true },
  { N_ ("Check"), N_ ("The data’s check, or a bad header’s, as read, and as computed where that differs"),
    last_check_text, 68, 0, .is_number = true, .is_code = true },
  { N_ ("Margin"), N_ ("How near any of its pulses came to the edge of its window"), margin_text, 44, 0,
    .is_number = true },
  { N_ ("Time"), N_ ("When its header came"), time_text, 66, 380, .is_number = true },
  { N_ ("Data"), N_ ("How its data begins"), payload_text, 110, 580, .expands = true, .is_code = true },
};

/* A row is a line of an icon and cells, over a label for any remedy. */
static GtkWidget *
icon_of (GtkWidget *row)
{
  return gtk_widget_get_first_child (gtk_widget_get_first_child (row));
}

static GtkWidget *
first_cell (GtkWidget *row)
{
  return gtk_widget_get_next_sibling (icon_of (row));
}

GtkWidget *
sector_row_new (void)
{
  GtkWidget *row = gtk_box_new (GTK_ORIENTATION_VERTICAL, 0),
            *line = gtk_box_new (GTK_ORIENTATION_HORIZONTAL, CELL_SPACING);

  gtk_widget_add_css_class (row, "sector-row");
  gtk_box_append (GTK_BOX (row), line);
  gtk_box_append (GTK_BOX (row),
                  g_object_new (GTK_TYPE_LABEL, "visible", FALSE, "xalign", 0.0, "ellipsize", PANGO_ELLIPSIZE_END,
                                "max-width-chars", 1, "margin-start", ICON_SIZE + CELL_SPACING, NULL));
  gtk_box_append (GTK_BOX (line), g_object_new (GTK_TYPE_IMAGE, "pixel-size", ICON_SIZE, "accessible-role",
                                                GTK_ACCESSIBLE_ROLE_PRESENTATION, NULL));
  for (size_t i = 0; i < G_N_ELEMENTS (columns); i++) {
    GtkWidget *cell = g_object_new (GTK_TYPE_LABEL, "ellipsize", PANGO_ELLIPSIZE_END, "max-width-chars", 1,
                                    "width-request", columns[i].pixels, "hexpand", columns[i].expands, "xalign",
                                    columns[i].is_number ? 1.0 : 0.0, "justify", GTK_JUSTIFY_RIGHT, NULL);
    gtk_widget_add_css_class (cell, columns[i].is_code ? "code" : "numeric");
    gtk_box_append (GTK_BOX (line), cell);
  }
  return row;
}

GtkWidget *
sector_row_new_headings (void)
{
  GtkWidget *row = sector_row_new (), *cell = first_cell (row);

  gtk_widget_add_css_class (row, "secondary");
  for (size_t i = 0; i < G_N_ELEMENTS (columns); i++, cell = gtk_widget_get_next_sibling (cell)) {
    gtk_label_set_text (GTK_LABEL (cell), _ (columns[i].title));
    gtk_widget_set_tooltip_text (cell, _ (columns[i].help));
    gtk_widget_remove_css_class (cell, "code");
  }
  return row;
}

void
sector_row_show (GtkWidget *row, const SurveyEntry *entry)
{
  static const Verdict verdicts[] = {
    [SECTOR_GOOD] = VERDICT_GOOD,   [SECTOR_CORRECTED] = VERDICT_WARNING, [SECTOR_BAD] = VERDICT_BAD,
    [SECTOR_NO_DATA] = VERDICT_BAD, [SECTOR_CUT] = VERDICT_NEUTRAL,
  };
  g_autofree char *tooltip = sector_text_tooltip (entry);
  g_autofree char *remedy = entry->sector != NULL ? sector_text_remedy (entry->sector) : NULL;
  GtkWidget *cell = first_cell (row);

  verdict_show (GTK_IMAGE (icon_of (row)), entry->sector != NULL ? verdicts[entry->sector->status] : VERDICT_BAD);
  gtk_widget_set_tooltip_text (row, tooltip);
  label_show (GTK_LABEL (gtk_widget_get_last_child (row)), remedy);
  for (size_t i = 0; i < G_N_ELEMENTS (columns); i++, cell = gtk_widget_get_next_sibling (cell)) {
    g_autofree char *text = columns[i].text (entry);
    gtk_label_set_text (GTK_LABEL (cell), text);
  }
}

void
sector_row_fit (GtkWidget *row, int width)
{
  GtkWidget *cell = first_cell (row);

  for (size_t i = 0; i < G_N_ELEMENTS (columns); i++, cell = gtk_widget_get_next_sibling (cell))
    gtk_widget_set_visible (cell, width >= columns[i].table_width);
}
