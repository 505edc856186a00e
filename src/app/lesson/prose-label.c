#include "app/lesson/prose-label.h"

#include "lab/lesson/prose.h"

#include <string.h>

enum { LONGEST_UNBROKEN = 14, BULLET_SPACING = 8 };

#define LINE_HEIGHT 1.08

GtkWidget *
plain_label_new (const char *text, const char *style)
{
  GtkWidget *label = g_object_new (GTK_TYPE_LABEL, "label", text, "xalign", 0.0, "wrap", TRUE, "wrap-mode",
                                   PANGO_WRAP_WORD_CHAR, "max-width-chars", 10, "hexpand", TRUE, NULL);

  if (style != NULL)
    gtk_widget_add_css_class (label, style);
  return label;
}

static void
append_bold (GString *out, PangoAttrList *attributes, const char *text)
{
  PangoAttribute *bold = pango_attr_weight_new (PANGO_WEIGHT_BOLD);

  bold->start_index = out->len;
  bold->end_index = g_string_append (out, text)->len;
  pango_attr_list_insert (attributes, bold);
}

GtkWidget *
prose_label_new (const char *lead, const char *text)
{
  bool is_item = g_str_has_prefix (text, "- ");
  g_autoptr (GArray) spans = prose_parse (is_item ? text + 2 : text);
  g_autoptr (PangoAttrList) attributes = pango_attr_list_new ();
  g_autoptr (GString) out = g_string_new (NULL);

  pango_attr_list_insert (attributes, pango_attr_line_height_new (LINE_HEIGHT));
  if (lead != NULL) {
    append_bold (out, attributes, lead);
    g_string_append_c (out, ' ');
  }
  for (guint i = 0; i < spans->len; i++) {
    const Span *span = &g_array_index (spans, Span, i);
    g_autoptr (GString) words = g_string_new (g_strdelimit (span->text, "\n", ' '));
    /* A number stays with its unit. */
    if (span->kind == SPAN_TIED && words->len <= LONGEST_UNBROKEN)
      g_string_replace (words, " ", "\u00a0", 0);
    if (span->kind == SPAN_TERM)
      append_bold (out, attributes, words->str);
    else
      g_string_append (out, words->str);
  }

  GtkWidget *label = plain_label_new (out->str, NULL);
  gtk_label_set_attributes (GTK_LABEL (label), attributes);
  if (!is_item)
    return label;

  GtkWidget *item = gtk_box_new (GTK_ORIENTATION_HORIZONTAL, BULLET_SPACING);
  gtk_box_append (GTK_BOX (item), g_object_new (GTK_TYPE_LABEL, "label", "•", "valign", GTK_ALIGN_START, NULL));
  gtk_box_append (GTK_BOX (item), label);
  return item;
}
