#include "capture/sigrok/acquisition.h"
#include "cli/command.h"
#include "cli/table.h"

#include <signal.h>
#include <unistd.h>

enum { PROGRESS_STEP_US = 100000 };

typedef struct {
  gboolean scan;
  char *device, *channels, *rate, *length;
} Flags;

static atomic_bool is_interrupted, is_finished;

static void
flags_clear (Flags *self)
{
  g_free (self->device);
  g_free (self->channels);
  g_free (self->rate);
  g_free (self->length);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Flags, flags_clear)

static void
add_device (JsonArray *list, const Device *device)
{
  JsonObject *object = append_object (list);

  set_text (object, "device", device->id);
  set_text (object, "title", device->title);
  json_object_set_boolean_member (object, "any_rate", device->has_any_rate);

  JsonArray *rates = add_array (object, "samplerates"), *channels = add_array (object, "channels");
  for (guint i = 0; i < device->rates->len; i++)
    json_array_add_int_element (rates, (gint64) g_array_index (device->rates, guint64, i));
  for (guint i = 0; i < device->channels->len; i++) {
    const DeviceChannel *channel = &g_array_index (device->channels, DeviceChannel, i);
    JsonObject *entry = append_object (channels);
    set_text (entry, "name", channel->name);
    set_text (entry, "kind", channel->is_analog ? "analog" : "logic");
  }
}

static char *
describe_rates (const GArray *rates)
{
  if (rates->len == 0)
    return g_strdup ("");

  g_autofree char *lowest = quantity_format ((double) g_array_index (rates, guint64, 0), UNIT_HERTZ, 9);
  g_autofree char *highest =
    quantity_format ((double) g_array_index (rates, guint64, rates->len - 1), UNIT_HERTZ, 9);
  return g_strdup_printf (_ ("%s to %s"), lowest, highest);
}

static void
list_devices (const GPtrArray *devices, bool as_json)
{
  if (as_json) {
    JsonObject *root = json_object_new ();
    JsonArray *list = add_array (root, "devices");
    for (guint i = 0; i < devices->len; i++)
      add_device (list, devices->pdata[i]);
    print_json (root);
    return;
  }

  Table *table = table_new (_ ("Device"), _ ("What it is"), _ ("Rates"), _ ("Channels"), NULL);
  for (guint i = 0; i < devices->len; i++) {
    const Device *device = devices->pdata[i];
    GString *names = g_string_new (NULL);
    for (guint j = 0; j < device->channels->len; j++)
      g_string_append_printf (names, "%s%s", j > 0 ? "," : "",
                              g_array_index (device->channels, DeviceChannel, j).name);
    table_add (table, "%s", device->id);
    table_add (table, "%s", device->title);
    table_take (table, describe_rates (device->rates));
    table_take (table, g_string_free (names, FALSE));
  }
  table_print (table);
}

static void
on_interrupt (G_GNUC_UNUSED int number)
{
  is_interrupted = true;
}

static void *
show_progress (void *progress)
{
  for (; !is_finished; g_usleep (PROGRESS_STEP_US)) {
    fputs ("\r\033[K", stderr);
    if (progress_get (progress) < 1)
      fprintf (stderr, _ ("Recording: %d%%. Ctrl+C stops and saves."), (int) (progress_get (progress) * 100));
    else
      fputs (_ ("Saving…"), stderr);
  }
  fputs ("\r\033[K", stderr);
  return NULL;
}

/* A second Ctrl+C ends the program. */
static bool
record (Acquisition request, Acquired *result, GError **error)
{
  Progress progress = { 0 };
  GThread *meter = isatty (STDERR_FILENO) ? g_thread_new ("progress", show_progress, &progress) : NULL;

  request.stop = &is_interrupted;
  request.progress = &progress;
  sigaction (SIGINT, &(struct sigaction){ .sa_handler = on_interrupt, .sa_flags = SA_RESETHAND | SA_RESTART },
             NULL);
  bool is_saved = acquisition_run (&request, result, error);
  is_finished = true;
  if (meter != NULL)
    g_thread_join (meter);
  return is_saved;
}

static void
report (const Call *call, const Acquired *result)
{
  if (call->json) {
    JsonObject *root = json_object_new ();
    json_object_set_int_member (root, "samplerate", (gint64) result->rate);
    json_object_set_int_member (root, "duration_ps", result->duration);
    add_files (root, (GStrv) call->operands);
    JsonArray *warnings = add_array (root, "warnings");
    if (result->warning != NULL)
      json_array_add_string_element (warnings, result->warning);
    print_json (root);
    return;
  }

  g_autofree char *duration = quantity_format_time (result->duration, 6),
                  *name = g_filename_display_name (call->operand);
  g_autofree char *rate = quantity_format ((double) result->rate, UNIT_HERTZ, 9);
  print_line (stdout, _ ("Recorded %s at %s into “%s”."), duration, rate, name);
  if (result->warning != NULL)
    print_line (stderr, "%s", result->warning);
}

static bool
parse_flags (const Flags *flags, Acquisition *request, GError **error)
{
  double rate = 0;

  if (flags->scan && (flags->device != NULL || request->path != NULL))
    return FAIL (error, ERROR_USAGE, _ ("--scan only lists the devices. Leave it out to use one."));
  if (!flags->scan && flags->device == NULL)
    return FAIL (error, ERROR_USAGE,
                 _ ("Name a device with --device, such as “demo”, or look for devices with --scan."));
  if (request->path == NULL)
    return (flags->channels == NULL && flags->rate == NULL && flags->length == NULL)
           || FAIL (error, ERROR_USAGE, _ ("Name the file to record into, such as track.sr."));
  if (flags->length == NULL)
    return FAIL (error, ERROR_USAGE, _ ("Say how long to record with --for, such as --for 250ms."));
  if (flags->rate != NULL
      && (!import_key_check (IMPORT_SAMPLE_RATE, flags->rate, error)
          || !quantity_parse (flags->rate, UNIT_HERTZ, &rate, error)))
    return FAIL_IN (error, "--sample-rate");
  request->rate = (guint64) llround (rate);
  return quantity_parse_time (flags->length, &request->length, error) || FAIL_IN (error, "--for");
}

static ExitStatus
acquire_main (const Command *command, GStrv *arguments, GError **error)
{
  g_auto (Flags) flags = { 0 };
  const GOptionEntry options[] = {
    { "scan", 0, 0, G_OPTION_ARG_NONE, &flags.scan, N_ ("Look for hardware with every driver, and list it"), NULL },
    TEXT_OPTION ("device", flags.device,
                 N_ ("The device, such as demo, fx2lafw or ols:conn=/dev/ttyACM0; with no file, describe it"),
                 N_ ("DEVICE")),
    TEXT_OPTION ("channels", flags.channels, N_ ("The channels to record, such as D0,D1"), N_ ("NAMES")),
    TEXT_OPTION ("sample-rate", flags.rate, N_ ("How fast to sample, such as 24MHz"), N_ ("RATE")),
    TEXT_OPTION ("for", flags.length, N_ ("How long to record, such as 250ms"), N_ ("TIME")),
    { NULL },
  };
  Call call;

  if (!command_parse (command, options, arguments, &call, error))
    return EXIT_UNUSABLE;

  g_auto (GStrv) channels = flags.channels != NULL ? g_strsplit_set (flags.channels, ",;", -1) : NULL;
  Acquisition request = { .channels = (const char *const *) channels, .path = call.operand };
  g_autoptr (GPtrArray) devices =
    parse_flags (&flags, &request, error) ? devices_scan (flags.device, NULL, error) : NULL;
  g_auto (Acquired) result = { 0 };

  if (devices == NULL)
    return EXIT_UNUSABLE;
  if (request.path == NULL) {
    list_devices (devices, call.json);
    return EXIT_DONE;
  }
  request.device = devices->pdata[0];
  if (!record (request, &result, error))
    return EXIT_UNUSABLE;
  report (&call, &result);
  return result.warning != NULL ? EXIT_FELL_SHORT : EXIT_DONE;
}

const Command acquire_command = { "acquire", "[OUT.sr]", N_ ("Record from a logic analyser"), acquire_main };
