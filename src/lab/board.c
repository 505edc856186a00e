#include "lab/board.h"

#include "base/files.h"
#include "base/i18n.h"
#include "coding/mfm.h"
#include "coding/track-image.h"
#include "parts/disk/am9581-format.h"
#include "schematic/document-file.h"

/* That the WD10C20's board is drawn for. */
#define DRAWN_BIT_RATE 5e6

/* The pulses that the separator gets last this share of a cell. */
#define PULSE_CELLS 0.4

enum { DIGITS = 6 };

const char *const separator_names[] = { [SEPARATOR_WD10C20] = "wd10c20", [SEPARATOR_AM9581] = "am9581", NULL };

bool
board_check (Separator separator, const Layout *layout, GError **error)
{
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

static const char *
board_file (Separator separator, const Layout *layout)
{
  if (separator == SEPARATOR_WD10C20)
    return "wd10c20.platter";
  return am9581_format_for (layout) == AM9581_RLL ? "am9581-endec.platter" : "am9581.platter";
}

Document *
board_new (Separator separator, const Detection *detection, const char *capture_path, const char *layout_text,
           GError **error)
{
  static const char *const edges[] = {
    [PULSE_RISING] = "rising", [PULSE_FALLING] = "falling", [PULSE_BOTH] = "both"
  };
  g_autoptr (GBytes) text = files_shipped ("boards", board_file (separator, detection->layout));
  g_autofree char *name = g_filename_display_name (capture_path);
  Document *board =
    board_check (separator, detection->layout, error) ? document_parse (text, name, ".", error) : NULL;
  if (board == NULL)
    return NULL;

  DocPart *input = document_find_part (board, "IN");
  doc_part_set_param (input, "file", capture_path);
  if (detection->channel->kind == CHANNEL_ANALOG)
    doc_part_set_param (input, "analog", "logic");
  g_ptr_array_insert (document_find_net (board, "DRIVE")->pins, 0,
                      g_strconcat ("IN.", detection->channel->name, NULL));
  doc_part_set_param (document_find_part (board, "SHAPER"), "edge", edges[detection->edge]);
  doc_part_set_param (document_find_part (board, "CTL"), "layout", layout_text);
  if (separator == SEPARATOR_WD10C20)
    fit_wd10c20 (board, detection->layout->bit_rate);
  else
    fit_am9581 (board, detection->layout, layout_text);
  return board;
}
