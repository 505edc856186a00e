#include "lab/board.h"

#include "base/files.h"
#include "base/i18n.h"
#include "coding/mfm.h"
#include "coding/rll.h"
#include "coding/track-image.h"
#include "lab/examples.h"
#include "parts/disk/am9581-format.h"
#include "schematic/document-file.h"

/* That the WD10C20's board is drawn for. */
#define DRAWN_BIT_RATE 5e6

/* The pulses that the separator gets last this share of a cell. */
#define PULSE_CELLS 0.4

/* The DP84910's rated code clocks, and its highest XTLIN. */
#define SLOWEST_CODE_CLOCK 11.25e6
#define FASTEST_CODE_CLOCK_36 54e6
#define FASTEST_CODE_CLOCK_50 75e6
#define FASTEST_XTLIN 20e6

/* Its board is drawn for that XTLIN and this code clock. Its oscillators are exponential. */
#define DRAWN_CODE_CLOCK 15e6
#define TUNING_GAIN_PER_VOLT 1.8
#define SYNTHESIZER_GAIN_PER_VOLT 1.4

/* A capture already has its drive's peak shift, so the pulses are kept slim and the filter wide, to add little.
 * These go by the time between the closest transitions. */
#define PW50_SHARE 0.4
#define CUTOFF_CYCLES 1.8

/* The closest transitions that the drawn differentiator suits. */
#define DIFFERENTIATOR_INTERVAL 100e-9

enum { DIGITS = 6, XTLIN_DIVISOR = 4, LOWEST_CUTOFF_CODE = 127 };

const char *const separator_names[] = {
  [SEPARATOR_WD10C20] = "wd10c20", [SEPARATOR_AM9581] = "am9581", [SEPARATOR_DP84910] = "dp84910", NULL
};

static int
clocks_per_cell (const Layout *layout)
{
  return track_cell_rate (layout, layout->bit_rate) < SLOWEST_CODE_CLOCK ? 2 : 1;
}

static double
code_clock (const Layout *layout)
{
  return clocks_per_cell (layout) * track_cell_rate (layout, layout->bit_rate);
}

static bool
check_dp84910 (const Layout *layout, GError **error)
{
  g_autofree char *rate = quantity_format (track_cell_rate (layout, layout->bit_rate), UNIT_HERTZ, DIGITS);

  if (code_clock (layout) < SLOWEST_CODE_CLOCK)
    return FAIL (
      error, ERROR_BAD_VALUE,
      _ ("The DP84910 is for hard disks: its code clock cannot go below 11.25 MHz, and this track’s cells "
         "come at %s, under half of that. Use the separator am9581, which reads floppies."),
      rate);
  if (code_clock (layout) > FASTEST_CODE_CLOCK_50)
    return FAIL (error, ERROR_BAD_VALUE,
                 _ ("The DP84910’s code clock cannot go above 75 MHz, and this track’s cells come at %s. Check the "
                    "data rate."),
                 rate);
  return true;
}

bool
board_check (Separator separator, const Layout *layout, GError **error)
{
  if (separator == SEPARATOR_DP84910)
    return check_dp84910 (layout, error);
  if (separator == SEPARATOR_AM9581
      || (layout_has_only_mark (layout, MFM_MARK_CELLS) && layout->bit_rate <= DRAWN_BIT_RATE))
    return true;
  return FAIL (
    error, ERROR_BAD_VALUE,
    _ ("The WD10C20 reads only MFM with 4489 marks, at up to 5 Mbit/s, and the layout “%s” is not that. Use "
       "the separator am9581."),
    layout->name);
}

Separator
board_choose (const Layout *layout)
{
  bool is_1_7 = track_cell_rate (layout, 2) == 3;

  if (is_1_7 && check_dp84910 (layout, NULL))
    return SEPARATOR_DP84910;
  return layout->bit_rate == DRAWN_BIT_RATE && board_check (SEPARATOR_WD10C20, layout, NULL) ? SEPARATOR_WD10C20
                                                                                             : SEPARATOR_AM9581;
}

static void
set_quantity (Document *board, const char *id, const char *param, double value, Unit unit)
{
  g_autofree char *text = quantity_format (value, unit, DIGITS);

  doc_part_set_param (document_find_part (board, id), param, text);
}

void
board_scale (Document *board, const char *id, const char *param, Unit unit, double factor)
{
  DocPart *part = document_find_part (board, id);
  g_auto (GStrv) values = quantity_split (doc_part_param (part, param));

  for (char **each = values; *each != NULL; each++) {
    double value = 0;
    quantity_parse (*each, unit, &value, NULL);
    g_free (*each);
    *each = quantity_format (value * factor, unit, DIGITS);
  }

  g_autofree char *text = g_strjoinv (", ", values);
  doc_part_set_param (part, param, text);
}

/* With every time constant scaled alike, the loop does at any rate what it does at the drawn one. */
static void
fit_wd10c20 (Document *board, double bit_rate)
{
  static const char *const capacitors[] = { "C1", "C2", "C3", "C4" };
  double slower = DRAWN_BIT_RATE / bit_rate;

  if (slower == 1)
    return;
  for (size_t i = 0; i < G_N_ELEMENTS (capacitors); i++)
    board_scale (board, capacitors[i], "value", UNIT_FARAD, slower);
  board_scale (board, "DL1", "taps", UNIT_SECOND, slower);
  board_scale (board, "SHAPER", "width", UNIT_SECOND, slower);
  board_scale (board, "Y1", "frequency", UNIT_HERTZ, 1 / slower);
  board_scale (board, "VCO", "frequency", UNIT_HERTZ, 1 / slower);
  set_quantity (board, "U1", "rate", bit_rate, UNIT_BIT_RATE);
  set_quantity (board, "CTL", "rate", bit_rate, UNIT_BIT_RATE);
}

static void
fit_am9581 (Document *board, const Layout *layout, const char *layout_text)
{
  DocPart *endec = document_find_part (board, "ENDEC");
  Am9581Format format = am9581_format_for (layout);
  double cell_rate = track_cell_rate (layout, layout->bit_rate);

  set_quantity (board, "Y1", "frequency",
                format == AM9581_RLL ? cell_rate : layout->bit_rate * am9581_crystal_ratio (format), UNIT_HERTZ);
  set_quantity (board, "SHAPER", "width", PULSE_CELLS / cell_rate, UNIT_SECOND);
  if (endec != NULL)
    doc_part_set_param (endec, "layout", layout_text);
}

/* Table Va of the data sheet, for the least boost. */
static double
filter_code (double cutoff, double xtlin)
{
  double code = (2.1751 * xtlin - 4.8720e6 - cutoff) / (0.016450 * xtlin - 0.051574e6);

  return CLAMP (round (code), 0, LOWEST_CUTOFF_CODE);
}

/* A loop's capacitor is drawn charged for the drawn frequency. It starts where the loop will settle, so that the
 * board is ready for the first header. */
static void
precharge (Document *board, const char *id, double frequency_ratio, double gain_per_volt)
{
  double volts = 0;

  quantity_parse (doc_part_param (document_find_part (board, id), "initial"), UNIT_VOLT, &volts, NULL);
  set_quantity (board, id, "initial", volts + log (frequency_ratio) / gain_per_volt, UNIT_VOLT);
}

/* The crystal is cut to suit the dividers, so the code clock is exact at any rate. */
static void
fit_dp84910 (Document *board, const Layout *layout, const char *layout_text)
{
  double clock = code_clock (layout), cell_rate = track_cell_rate (layout, layout->bit_rate);
  double multiplier = ceil (clock * XTLIN_DIVISOR / FASTEST_XTLIN), xtlin = clock * XTLIN_DIVISOR / multiplier;
  RllCode code = { 0 };

  rll_code_init (&code, layout, NULL);

  double closest = code.closest_cells / cell_rate;
  set_quantity (board, "SHAPER", "width", PULSE_CELLS / cell_rate, UNIT_SECOND);
  set_quantity (board, "HEAD", "pw50", PW50_SHARE * closest, UNIT_SECOND);
  board_scale (board, "C7", "value", UNIT_FARAD, fmin (closest / DIFFERENTIATOR_INTERVAL, 1));
  set_quantity (board, "X1", "frequency", xtlin, UNIT_HERTZ);
  precharge (board, "C15", xtlin / FASTEST_XTLIN, TUNING_GAIN_PER_VOLT);
  precharge (board, "C16", clock / DRAWN_CODE_CLOCK, SYNTHESIZER_GAIN_PER_VOLT);
  set_quantity (board, "REG1", "input-divider", XTLIN_DIVISOR - 2, UNIT_NONE);
  set_quantity (board, "REG1", "feedback-divider", multiplier - 2, UNIT_NONE);
  set_quantity (board, "REG1", "filter", filter_code (CUTOFF_CYCLES / closest, xtlin), UNIT_NONE);
  set_quantity (board, "ENDEC", "clocks-per-cell", clocks_per_cell (layout), UNIT_NONE);
  doc_part_set_param (document_find_part (board, "U1"), "grade", clock > FASTEST_CODE_CLOCK_36 ? "50" : "36");
  doc_part_set_param (document_find_part (board, "ENDEC"), "layout", layout_text);
}

static const char *
board_file (Separator separator, const Layout *layout)
{
  if (separator == SEPARATOR_WD10C20)
    return "wd10c20.platter";
  if (separator == SEPARATOR_DP84910)
    return "dp84910.platter";
  return am9581_format_for (layout) == AM9581_RLL ? "am9581-endec.platter" : "am9581.platter";
}

Document *
board_new (Separator separator, const Detection *detection, const Capture *capture, const char *layout_text,
           GError **error)
{
  g_autoptr (GBytes) text = files_shipped ("boards", board_file (separator, detection->layout));
  g_autofree char *name = g_filename_display_name (capture->path);
  Document *board =
    board_check (separator, detection->layout, error) ? document_parse (text, name, ".", error) : NULL;
  if (board == NULL)
    return NULL;
  examples_translate (board);

  DocPart *input = document_find_part (board, "IN");
  doc_part_set_param (input, "file", capture->path);
  for (ImportKey key = 0; key < N_IMPORT_KEYS; key++)
    if (capture->options.texts[key] != NULL)
      doc_part_set_param (input, import_keys[key].name, capture->options.texts[key]);
  if (detection->channel->kind == CHANNEL_ANALOG)
    doc_part_set_param (input, "analog", "logic");
  g_ptr_array_insert (document_find_net (board, "DRIVE")->pins, 0,
                      g_strconcat ("IN.", detection->channel->name, NULL));
  doc_part_set_param (document_find_part (board, "SHAPER"), "edge", pulse_edge_names[detection->edge]);
  doc_part_set_param (document_find_part (board, "CTL"), "layout", layout_text);
  if (separator == SEPARATOR_WD10C20)
    fit_wd10c20 (board, detection->layout->bit_rate);
  else if (separator == SEPARATOR_DP84910)
    fit_dp84910 (board, detection->layout, layout_text);
  else
    fit_am9581 (board, detection->layout, layout_text);
  return board;
}
