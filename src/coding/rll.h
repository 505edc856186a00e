/* Run-length-limited codes whose words are a layout's table. Everything works cell by cell, as a chip does. Where
 * one word begins another, the longest that fits is taken, which is the look-ahead of a (1,7) code. */
#pragma once

#include "coding/layout.h"

/* Bits or cells, the newest lowest. */
typedef struct {
  guint64 value;
  int length;
} BitRun;

typedef struct {
  int n_words;
  BitRun bits[LAYOUT_MOST_WORDS], cells[LAYOUT_MOST_WORDS];
  bool inverted;
  int unit_bits, unit_cells;         /* the code's rate in lowest terms */
  int closest_cells, furthest_cells; /* from pulse to pulse */
  int longest_word;                  /* in cells */
} RllCode;

/* Refuses a table that leaves some data unwritable, is ambiguous, or has words of different rates. FM and MFM
 * get no words, but their rate and limits. */
bool rll_code_init (RllCode *self, const Layout *layout, GError **error);

/* `pending` holds the cells of an unfinished word, and starts empty. Gives the bits that this cell completes. Cells
 * that begin no word give zeros at the code's rate, so that a flaw never moves the bits after it. */
BitRun rll_decode_cell (const RllCode *code, BitRun *pending, bool pulse);

/* Likewise: `pending` holds the bits of an unfinished word. Gives the cells of the word that this bit completes. */
BitRun rll_encode_bit (const RllCode *code, BitRun *pending, bool bit);

/* Nothing more will come. These give the words that were held back in case a longer one fitted. The encoder also
 * finishes its last word with zeros; the decoder leaves the cells of an unfinished one. */
BitRun rll_decode_end (const RllCode *code, BitRun *pending);
BitRun rll_encode_end (const RllCode *code, BitRun *pending);

typedef enum { RLL_HUNTING, RLL_IN_PREAMBLE, RLL_AWAITING_MARK, RLL_IN_RUN, RLL_IN_FIELD } RllStage;

/* Finds a preamble, then a mark, and from there decodes until it is restarted. A mark's intervals occur in data
 * too, so they count only just after a preamble. */
typedef struct {
  const Layout *layout;
  const RllCode *code;
  const FieldLayout *wanted; /* whose marks count; NULL, as it starts, for both fields */
  RllStage stage;
  const Mark *mark; /* from RLL_IN_RUN on */
  int lag;          /* as RLL_IN_FIELD begins: how many cells ago its first bit began, this one included */

  guint64 cells;
  guint8 intervals[LAYOUT_MOST_BYTES]; /* the newest first */
  int since_pulse, n_alike, patience;
  int cells_to_skip, bits_to_drop;
  BitRun pending;
} RllFramer;

/* It borrows the layout and the code. Call it again to hunt for the next field. */
void rll_framer_start (RllFramer *self, const Layout *layout, const RllCode *code);

/* Gives the field's bits that this cell completes. The first is the highest of the byte after those that the mark
 * implies. */
BitRun rll_framer_take (RllFramer *self, bool pulse);
