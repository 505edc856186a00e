#include "base/names.h"
#include "cli/command.h"
#include "cli/table.h"
#include "paint/workbench/workbench-paint.h"
#include "schematic/document-file.h"

#include <math.h>

typedef struct {
  gboolean hex, same_density, dark;
  GStrv codes, flips, shifts, outputs;
  char *pw50, *scale;
} Flags;

static void
flags_clear (Flags *self)
{
  g_strfreev (self->codes);
  g_strfreev (self->flips);
  g_strfreev (self->shifts);
  g_strfreev (self->outputs);
  g_free (self->pw50);
  g_free (self->scale);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Flags, flags_clear)

static bool
parse_pw50 (const char *text, double *pw50, GError **error)
{
  double seconds = WORKBENCH_USUAL_PW50 / PS_PER_SECOND;

  if (text != NULL
      && !(quantity_parse (text, UNIT_SECOND, &seconds, error)
           && quantity_check_range (seconds, UNIT_SECOND, WORKBENCH_LEAST_PW50 / PS_PER_SECOND,
                                    WORKBENCH_MOST_PW50 / PS_PER_SECOND, error)))
    return FAIL_IN (error, "--pw50");
  *pw50 = round (seconds * PS_PER_SECOND);
  return true;
}

static bool
parse_codes (GStrv names, unsigned *codes, GError **error)
{
  *codes = names != NULL ? 0 : ALL_CODES;
  for (int code = 0; names != NULL && *names != NULL; names++) {
    if (!names_choose (*names, code_names, &code, error))
      return FAIL_IN (error, "--code");
    *codes |= 1U << code;
  }
  return true;
}

static bool
damage (Workbench *bench, unsigned codes, const char *text, bool shifts, GError **error)
{
  g_auto (GStrv) words = g_strsplit (text, ":", -1);
  gint64 cell = 0;
  double shift = 0;
  int code = 0;

  if (g_strv_length (words) != (shifts ? 3 : 2)
      || !g_ascii_string_to_signed (words[1], 10, G_MININT, G_MAXINT, &cell, NULL)
      || (shifts && !g_str_has_suffix (words[2], "%")))
    return FAIL (error, ERROR_USAGE, "%s",
                 shifts ? _ ("Give a code, a cell and a share of a cell, as in mfm:3:-60%.")
                        : _ ("Give a code and a cell, as in mfm:3."));
  if (!names_choose (words[0], code_names, &code, error))
    return false;
  if (!(codes >> code & 1))
    return FAIL (error, ERROR_USAGE, _ ("That code is not shown. Add --code %s."), code_names[code]);
  if (!shifts)
    return workbench_flip (bench, (Code) code, (int) cell, error);
  return quantity_parse (words[2], UNIT_PERCENT, &shift, error)
         && workbench_shift (bench, (Code) code, (int) cell, shift, error);
}

static bool
damage_all (Workbench *bench, unsigned codes, GStrv list, bool shifts, GError **error)
{
  for (; list != NULL && *list != NULL; list++)
    if (!damage (bench, codes, *list, shifts, error)) {
      g_autofree char *shown = names_excerpt (*list);
      return FAIL_IN (error, "%s %s", shifts ? "--shift" : "--flip", shown);
    }
  return true;
}

static bool
write_output (const Workbench *bench, unsigned codes, const Flags *flags, const char *path, GError **error)
{
  WorkbenchScene scene = workbench_scene_whole (bench, codes);
  double scale = 1;

  if (!g_str_has_suffix (path, ".platter"))
    return command_parse_scale (flags->scale, &scale, error)
           && workbench_export (&scene, palette_get (flags->dark), scale, path, error);
  if ((codes & (codes - 1)) != 0)
    return FAIL (error, ERROR_USAGE, _ ("A schematic plays one code. Choose it with --code."));

  g_autoptr (Document) document = workbench_schematic (bench, (Code) g_bit_nth_lsf (codes, -1));
  return document_save (document, path, error);
}

static char *
format_cells (const Strip *strip, const guint8 *cells, bool grouped)
{
  GString *text = g_string_new (NULL);
  guint word = 1;

  for (int cell = 0; cell < strip->n_cells; cell++) {
    bool starts_word = word < strip->words->len && g_array_index (strip->words, CellGroup, word).first == cell;
    bool starts_byte = strip->words->len == 0 && cell > 0 && cell % (8 * strip->rules.unit_cells) == 0;
    word += starts_word;
    if (grouped && (starts_word || starts_byte))
      g_string_append_c (text, ' ');
    g_string_append_c (text, cells[cell] ? '1' : '0');
  }
  return g_string_free (text, FALSE);
}

static void
take_text (JsonObject *object, const char *key, char *text)
{
  set_text (object, key, text);
  g_free (text);
}

static void
set_time (JsonObject *object, const char *key, double time)
{
  json_object_set_int_member (object, key, (gint64) round (time));
}

static void
add_changes (JsonArray *array, const Strip *strip)
{
  for (guint i = 0; i < strip->changes->len; i++) {
    const FluxChange *change = strip_change (strip, i);
    JsonObject *object = append_object (array);
    json_object_set_int_member (object, "cell", change->cell);
    set_time (object, "time_ps", change->time);
    set_time (object, "peak_ps", change->peak);
    json_object_set_double_member (object, "height", change->height);
    json_object_set_boolean_member (object, "detected", !change->lost);
  }
}

static void
add_reading (JsonObject *object, const Workbench *bench, const Strip *strip)
{
  JsonArray *bits = add_array (object, "wrong_bits"), *bytes = add_array (object, "wrong_bytes"),
            *violations = add_array (object, "violations");

  for (int i = 0; i < 8 * bench->n_bytes; i++)
    if (bit_of (bench->bytes, i) != bit_of (strip->read_bytes, i))
      json_array_add_int_element (bits, i);
  for (int i = 0; i < bench->n_bytes; i++)
    if (bench->bytes[i] != strip->read_bytes[i])
      json_array_add_int_element (bytes, i);
  for (guint i = 0; i < strip->violations->len; i++) {
    const Violation *violation = &g_array_index (strip->violations, Violation, i);
    JsonObject *each = append_object (violations);
    set_text (each, "rule", rule_names[violation->rule]);
    json_object_set_int_member (each, "first_cell", violation->first);
    json_object_set_int_member (each, "last_cell", violation->last);
  }
  take_text (object, "read_cells", format_cells (strip, strip->read_cells, false));
  take_text (object, "read_data", workbench_format_hex (strip->read_bytes, (size_t) bench->n_data));
  take_text (object, "crc_read", g_strdup_printf ("%04X", strip->crc_read));
  take_text (object, "crc_computed", g_strdup_printf ("%04X", strip->crc_computed));
  json_object_set_boolean_member (object, "crc_ok", strip->crc_read == strip->crc_computed);
}

static void
add_strip (JsonObject *object, const Workbench *bench, const Strip *strip)
{
  set_text (object, "code", code_names[strip->code]);
  take_text (object, "encoded", format_cells (strip, strip->encoded, true));
  take_text (object, "cells", format_cells (strip, strip->cells, false));
  json_object_set_double_member (object, "bit_rate", PS_PER_SECOND / strip->bit_time);
  json_object_set_double_member (object, "changes_per_bit", strip_changes_per_bit (strip));
  json_object_set_double_member (object, "density", strip_density (strip));
  set_time (object, "window_ps", strip->cell_time);
  set_time (object, "closest_ps", strip->rules.closest_cells * strip->cell_time);
  if (strip->code == CODE_NRZ)
    json_object_set_null_member (object, "widest_ps");
  else
    set_time (object, "widest_ps", strip->rules.furthest_cells * strip->cell_time);
  set_time (object, "peak_shift_ps", strip_worst_peak_shift (strip));
  add_reading (object, bench, strip);
  add_changes (add_array (object, "flux_changes"), strip);
}

static void
report_json (const Workbench *bench, unsigned codes, GStrv outputs)
{
  JsonObject *root = json_object_new ();

  take_text (root, "data", workbench_format_hex (bench->bytes, (size_t) bench->n_data));
  take_text (root, "crc", g_strdup_printf ("%04X", bench->crc));
  json_object_set_boolean_member (root, "same_density", bench->same_density);
  set_time (root, "pw50_ps", bench->pw50);
  add_files (root, outputs);

  JsonArray *array = add_array (root, "codes");
  for (Code code = 0; code < N_CODES; code++)
    if (codes >> code & 1)
      add_strip (append_object (array), bench, &bench->strips[code]);
  print_json (root);
}

static void
add_time (Table *table, double time)
{
  table_take (table, quantity_format_time ((SimTime) round (time), 3));
}

static void
add_figures (Table *table, const Strip *strip)
{
  table_add (table, "%s", code_titles[strip->code]);
  table_take (table, quantity_format (PS_PER_SECOND / strip->bit_time, UNIT_BIT_RATE, 3));
  table_add (table, "%.2f", strip_changes_per_bit (strip));
  add_time (table, strip->rules.closest_cells * strip->cell_time);
  if (strip->code == CODE_NRZ)
    table_add (table, "%s", _ ("any"));
  else
    add_time (table, strip->rules.furthest_cells * strip->cell_time);
  add_time (table, strip->cell_time);
  add_time (table, strip_worst_peak_shift (strip));
  table_add (table, "%.3g×", strip_density (strip));
}

static void
print_strip (const Workbench *bench, const Strip *strip)
{
  g_autofree char *cells = format_cells (strip, strip->cells, true);
  g_autofree char *read = workbench_format_hex (strip->read_bytes, (size_t) bench->n_data);

  print_line (stdout, "%-10s %s", code_titles[strip->code], cells);
  if (strip->n_wrong_bits > 0)
    print_line (stdout,
                ngettext ("  %d bit is wrong. The data reads as %s and its CRC as %04X; that data gives %04X.",
                          "  %d bits are wrong. The data reads as %s and its CRC as %04X; that data gives %04X.",
                          (gulong) strip->n_wrong_bits),
                strip->n_wrong_bits, read, strip->crc_read, strip->crc_computed);
  for (guint i = 0; i < strip->violations->len; i++) {
    g_autofree char *sentence = strip_explain (strip, &g_array_index (strip->violations, Violation, i));
    print_line (stdout, "  %s", sentence);
  }
}

static void
report_text (const Workbench *bench, unsigned codes)
{
  Table *table = table_new (_ ("Code"), _ ("Rate"), _ ("Changes a bit"), _ ("Closest"), _ ("Widest"), _ ("Window"),
                            _ ("Peak shift"), _ ("Density"), NULL);
  g_autofree char *data = workbench_format_hex (bench->bytes, (size_t) bench->n_data);

  print_line (stdout, _ ("Written: %s, and the CRC %04X"), data, bench->crc);
  for (Code code = 0; code < N_CODES; code++)
    if (codes >> code & 1) {
      print_strip (bench, &bench->strips[code]);
      add_figures (table, &bench->strips[code]);
    }
  table_print (table);
}

static ExitStatus
encode_main (const Command *command, GStrv *arguments, GError **error)
{
  g_auto (Flags) flags = { 0 };
  const GOptionEntry options[] = {
    { "hex", 0, 0, G_OPTION_ARG_NONE, &flags.hex, N_ ("TEXT is bytes in hex, such as “A1 FE”"), NULL },
    LIST_OPTION ("code", flags.codes, N_ ("Only nrz, fm, mfm, rll27 or rll17; may be repeated"), N_ ("CODE")),
    { "same-density", 0, 0, G_OPTION_ARG_NONE, &flags.same_density,
      N_ ("Give all codes the same closest spacing, not the same bit rate"), NULL },
    TEXT_OPTION ("pw50", flags.pw50, N_ ("A lone pulse’s width at half its height"), N_ ("TIME")),
    LIST_OPTION ("flip", flags.flips, N_ ("Flip a cell, counted from 0, as in mfm:3; may be repeated"),
                 N_ ("CODE:CELL")),
    LIST_OPTION ("shift", flags.shifts, N_ ("Shift a cell’s pulse, as in mfm:3:-60%; may be repeated"),
                 N_ ("CODE:CELL:SHARE")),
    LIST_OPTION ("out", flags.outputs,
                 N_ ("A .svg, .pdf or .png picture, or a .platter schematic, to write; may be repeated"),
                 N_ ("FILE")),
    TEXT_OPTION ("scale", flags.scale, N_ ("Times the usual size"), N_ ("FACTOR")),
    { "dark", 0, 0, G_OPTION_ARG_NONE, &flags.dark, N_ ("Light lines on a dark ground"), NULL },
    { NULL },
  };
  unsigned codes = 0;
  double pw50 = 0;
  Call call;

  if (!command_parse (command, options, arguments, &call, error) || !parse_codes (flags.codes, &codes, error)
      || !parse_pw50 (flags.pw50, &pw50, error))
    return EXIT_UNUSABLE;

  g_autoptr (GBytes) data = workbench_parse (call.operand, flags.hex, error);
  g_autoptr (Workbench) bench = data != NULL ? workbench_new (data, flags.same_density, pw50) : NULL;
  if (bench == NULL || !damage_all (bench, codes, flags.flips, false, error)
      || !damage_all (bench, codes, flags.shifts, true, error))
    return EXIT_UNUSABLE;
  for (char **path = flags.outputs; path != NULL && *path != NULL; path++)
    if (!write_output (bench, codes, &flags, *path, error))
      return EXIT_UNUSABLE;
  if (call.json)
    report_json (bench, codes, flags.outputs);
  else
    report_text (bench, codes);
  return EXIT_DONE;
}

const Command encode_command = { "encode", "TEXT", N_ ("Write bytes in five codes, damage them and read them back"),
                                 encode_main };
