#include "capture/capture.h"
#include "cli/command.h"
#include "cli/table.h"

static const char *const kind_names[] = {
  [CHANNEL_LOGIC] = "logic", [CHANNEL_BUS] = "bus", [CHANNEL_ANALOG] = "analog"
};

static void
print_threshold_json (Threshold threshold)
{
  char text[G_ASCII_DTOSTR_BUF_SIZE];

  printf (", \"threshold\": %s", g_ascii_formatd (text, sizeof text, "%.6g", threshold.middle));
  printf (", \"hysteresis\": %s", g_ascii_formatd (text, sizeof text, "%.6g", 2 * threshold.margin));
}

static char *
describe_threshold (const Channel *channel)
{
  if (channel->kind != CHANNEL_ANALOG)
    return g_strdup ("");

  Threshold threshold = channel_threshold (channel);
  g_autofree char *middle = quantity_format (threshold.middle, trace_unit (channel->trace), 4);
  g_autofree char *band = quantity_format (2 * threshold.margin, trace_unit (channel->trace), 4);
  return g_strdup_printf (_ ("switches at %s, with a hysteresis of %s"), middle, band);
}

/* Written piece by piece: a tree of millions of edges would take gigabytes. */
static void
print_channel_json (const Channel *channel, bool with_edges)
{
  g_autoptr (GArray) edges = with_edges ? channel_edges (channel) : NULL;
  g_autoptr (GString) name = g_string_new (NULL);

  json_file_append_string (name, channel->name);
  printf ("{\"name\": %s, \"kind\": \"%s\", \"edge_count\": %zu", name->str, kind_names[channel->kind],
          with_edges ? edges->len : channel_count_edges (channel));
  if (channel->kind == CHANNEL_ANALOG)
    print_threshold_json (channel_threshold (channel));
  if (with_edges) {
    fputs (", \"edges_ps\": [", stdout);
    for (guint i = 0; i < edges->len; i++)
      printf ("%s%" G_GINT64_FORMAT, i > 0 ? ", " : "", g_array_index (edges, SimTime, i));
    putchar (']');
  }
  putchar ('}');
}

static void
report_json (const Capture *capture, bool with_edges)
{
  g_autofree char *rate =
    capture->samplerate > 0 ? g_strdup_printf ("%" G_GUINT64_FORMAT, capture->samplerate) : g_strdup ("null");
  g_autoptr (GString) warnings = g_string_new (NULL);

  for (guint i = 0; i < capture->warnings->len; i++)
    json_file_append_string (g_string_append (warnings, i > 0 ? ", " : ""), capture->warnings->pdata[i]);
  printf ("{\"format\": \"%s\", \"samplerate\": %s, \"duration_ps\": %" G_GINT64_FORMAT
          ", \"warnings\": [%s], \"channels\": [",
          capture_format_names[capture->format], rate, capture->duration, warnings->str);
  for (guint i = 0; i < capture->channels->len; i++) {
    fputs (i > 0 ? ", " : "", stdout);
    print_channel_json (capture->channels->pdata[i], with_edges);
  }
  puts ("]}");
}

static void
print_edges (const Channel *channel)
{
  g_autoptr (GArray) edges = channel_edges (channel);

  putchar ('\n');
  print_line (stdout, _ ("Edges of “%s”, in picoseconds:"), channel->name);
  for (guint i = 0; i < edges->len; i++)
    printf ("%" G_GINT64_FORMAT "\n", g_array_index (edges, SimTime, i));
}

static void
report_text (const Capture *capture, bool with_edges)
{
  g_autofree char *duration = quantity_format_time (capture->duration, 6);
  g_autofree char *rate = quantity_format ((double) capture->samplerate, UNIT_HERTZ, 9);
  Table *table = table_new (_ ("Channel"), _ ("Kind"), _ ("Edges"), "", NULL);

  if (capture->samplerate > 0)
    print_line (stdout, _ ("%s long, sampled at %s."), duration, rate);
  else
    print_line (stdout, _ ("%s long."), duration);
  for (guint i = 0; i < capture->channels->len; i++) {
    const Channel *channel = capture->channels->pdata[i];
    table_add (table, "%s", channel->name);
    table_add (table, "%s", kind_names[channel->kind]);
    table_add (table, "%zu", channel_count_edges (channel));
    table_take (table, describe_threshold (channel));
  }
  table_print (table);
  for (guint i = 0; with_edges && i < capture->channels->len; i++)
    print_edges (capture->channels->pdata[i]);
}

static ExitStatus
info_main (const Command *command, GStrv *arguments, GError **error)
{
  gboolean with_edges = FALSE;
  const GOptionEntry options[] = {
    { "edges", 0, 0, G_OPTION_ARG_NONE, &with_edges, N_ ("List the time of every edge"), NULL }, { NULL }
  };
  Call call;

  if (!command_parse (command, options, arguments, &call, error))
    return EXIT_UNUSABLE;
  g_autoptr (Capture) capture = capture_import (call.operand, &(ImportRequest){ .options = call.import }, error);
  if (capture == NULL)
    return EXIT_UNUSABLE;
  (call.json ? report_json : report_text) (capture, with_edges);
  print_warnings (capture->warnings);
  return EXIT_DONE;
}

const Command info_command = { "info", "CAPTURE", N_ ("List a capture’s channels"), info_main, true };
