/* A strip as a schematic that needs no other file. */
#include "base/i18n.h"
#include "lab/workbench/workbench.h"
#include "parts/disk/head/pulse-shape.h"

/* A byte's time passes before the first cell and after the last. The first view shows a few bytes. */
enum { LEAD_BITS = 8, VIEWED_BITS = 64, EXACT_DIGITS = 12 };

#define PULSE_WIDTH 20e3

static char *
format_time (double time)
{
  return quantity_format_time ((SimTime) round (time), EXACT_DIGITS);
}

static void
add_step (GString *steps, double time, bool level)
{
  g_autofree char *text = format_time (time);

  g_string_append_printf (steps, "%s%s %d", steps->len > 0 ? "; " : "", text, level);
}

static void
add_net (Document *document, const char *name, const char *pin, const char *other_pin)
{
  DocNet *net = document_add_net (document, name);

  g_ptr_array_add (net->pins, g_strdup (pin));
  if (other_pin != NULL)
    g_ptr_array_add (net->pins, g_strdup (other_pin));
}

static void
add_data (Document *document, const Workbench *bench, const Strip *strip)
{
  DocPart *part = document_add_part (document, "DATA", "pattern");
  g_autoptr (GString) bits = g_string_new (NULL);
  g_autofree char *rate = quantity_format (PS_PER_SECOND / strip->bit_time, UNIT_BIT_RATE, EXACT_DIGITS);

  g_string_printf (bits, "0*%d", LEAD_BITS);
  for (int i = 0; i < bench->n_bytes; i++)
    g_string_append_printf (bits, " 0x%02X", bench->bytes[i]);
  doc_part_set_param (part, "bits", bits->str);
  doc_part_set_param (part, "rate", rate);
  doc_part_set_param (part, "repeat", "no");
  add_net (document, "BITS", "DATA.OUT", NULL);
}

static void
add_channel (Document *document, const Strip *strip)
{
  g_autoptr (GString) current = g_string_new (NULL), pulses = g_string_new (NULL);
  g_autofree char *pw50 = format_time (strip->pw50);
  double lead = round (LEAD_BITS * strip->bit_time);

  for (guint i = 0; i < strip->changes->len; i++) {
    const FluxChange *change = strip_change (strip, i);
    double room = i + 1 < strip->changes->len ? strip_change (strip, i + 1)->time - change->time : INFINITY;
    add_step (current, lead + change->time, change->sign > 0);
    add_step (pulses, lead + change->time, true);
    add_step (pulses, lead + change->time + fmin (PULSE_WIDTH, room / 2), false);
  }
  doc_part_set_param (document_add_part (document, "WRITER", "steps"), "steps", current->str);
  doc_part_set_param (document_add_part (document, "DISK", "steps"), "steps", pulses->str);
  doc_part_set_param (document_add_part (document, "HEAD", "head"), "pw50", pw50);
  doc_part_set_param (document_add_part (document, "LOAD", "resistor"), "value", "10k");
  add_net (document, "CURRENT", "WRITER.OUT", NULL);
  add_net (document, "FLUX", "DISK.OUT", "HEAD.IN");
  add_net (document, "HEAD1", "HEAD.OUT1", "LOAD.1");
  add_net (document, "HEAD2", "HEAD.OUT2", "LOAD.2");
}

static void
set_key (Document *document, const char *key, const char *json)
{
  g_autoptr (JsonNode) value = json_from_string (json, NULL);

  document_set_key (document, key, value);
}

static void
add_view (Document *document, double until)
{
  g_autofree char *to = format_time (until);
  g_autofree char *view = g_strdup_printf (
    "{\"rows\": [\"BITS\", \"CURRENT\", \"FLUX\", {\"signal\": \"HEAD.signal\", \"height\": 140}], \"to\": \"%s\"}",
    to);

  set_key (document, "view", view);
  set_key (document, "sliders",
           "[{\"of\": \"HEAD.pw50\", \"from\": \"10ns\", \"to\": \"500ns\", \"scale\": \"log\"}]");
}

Document *
workbench_schematic (const Workbench *self, Code code)
{
  const Strip *strip = &self->strips[code];
  g_autofree char *title = g_strdup_printf (_ ("%s pattern"), code_titles[code]);
  Document *document = document_new (title, ".");
  double duration =
    strip->n_cells * strip->cell_time + 2 * LEAD_BITS * strip->bit_time + HEAD_REACH_PW50S * WORKBENCH_MOST_PW50;

  document->title = g_strdup (title);
  document->description =
    g_strdup (_ ("DISK plays the workbench’s flux changes, with any damage, into a head. DATA shows the bytes and "
                 "their CRC, and WRITER the write current. The head’s pulses peak 4 × PW50 after their edges."));
  document->duration = format_time (duration);
  add_data (document, self, strip);
  add_channel (document, strip);
  add_view (document, fmin (duration, VIEWED_BITS * strip->bit_time));
  return document;
}
