/* The encoding workbench: a few bytes and their CRC, written in five codes, damaged, and read back from the peaks
 * of the head's signal with a perfect clock. Times are in picoseconds from the start of the first cell. */
#pragma once

#include "coding/cell-writer.h"
#include "schematic/document.h"

enum { WORKBENCH_MOST_BYTES = 512, WORKBENCH_CRC_BYTES = 2, WORKBENCH_MOST_SHIFT_CELLS = 3 };

/* A bit at 5 Mbit/s, which is also MFM's closest spacing at that rate. */
#define WORKBENCH_BIT_TIME 200e3

#define WORKBENCH_LEAST_PW50 10e3
#define WORKBENCH_USUAL_PW50 120e3
#define WORKBENCH_MOST_PW50 500e3

typedef enum { CODE_NRZ, CODE_FM, CODE_MFM, CODE_RLL27, CODE_RLL17, N_CODES } Code;

/* As on the command line; ends with NULL. */
extern const char *const code_names[];
extern const char *const code_titles[N_CODES];

typedef enum { RULE_TOO_CLOSE, RULE_TOO_FAR, RULE_MISSING_CLOCK, RULE_EXTRA_CLOCK, RULE_NO_WORD } Rule;

extern const char *const rule_names[];

typedef struct {
  Rule rule;
  int first, last; /* cells */
} Violation;

typedef struct {
  int first, length; /* cells */
} CellGroup;

typedef struct {
  int cell;    /* that it was written in */
  double time; /* with its shift */
  int sign;
  double peak, height; /* where the signal peaks, and its value there in lone pulses */
  bool lost;           /* it has no peak of its own, or too low a one */
  int read_cell;       /* whose window holds the peak */
} FluxChange;

/* The bytes in one code. In NRZ a cell is a level, and the flux changes at its start. In the others a 1 is a flux
 * change in the cell's middle. */
typedef struct {
  Code code;
  RllCode rules; /* NRZ has no `furthest_cells` */
  int n_cells;
  guint8 *encoded;
  GArray *words; /* CellGroup: the RLL words of `encoded` */
  double bit_time, cell_time, pw50;

  guint8 *cells;  /* on the disk: `encoded`, with the flips */
  double *shifts; /* of each cell's flux change, in cells; positive is late */

  GArray *changes; /* FluxChange, in time order */
  guint8 *read_cells;
  GArray *violations; /* Violation, in `read_cells` */
  guint8 *read_bytes; /* with the CRC */
  int n_wrong_bits, n_wrong_bytes;
  guint16 crc_read, crc_computed; /* the second is that of the data as read */
} Strip;

typedef struct {
  int n_data, n_bytes; /* without the CRC and with it */
  guint8 bytes[WORKBENCH_MOST_BYTES + WORKBENCH_CRC_BYTES];
  guint16 crc;
  bool same_density; /* all codes have the same closest spacing, and not the same bit rate */
  double pw50;
  Strip strips[N_CODES];
} Workbench;

/* Text stands for its bytes. Hex is pairs of digits, with any spaces, commas and “0x” between them. */
GBytes *workbench_parse (const char *text, bool is_hex, GError **error);
char *workbench_format_hex (const guint8 *bytes, size_t length);

/* `data` is from workbench_parse(). */
Workbench *workbench_new (GBytes *data, bool same_density, double pw50);
void workbench_free (Workbench *self);
void workbench_tune (Workbench *self, bool same_density, double pw50);

bool workbench_flip (Workbench *self, Code code, int cell, GError **error);

/* Puts a cell's flux change so many cells from its proper place. */
bool workbench_shift (Workbench *self, Code code, int cell, double shift, GError **error);
void workbench_repair (Workbench *self);
bool workbench_is_damaged (const Workbench *self);

/* Of the longest strip among those whose bits are set in `codes`. */
double workbench_duration (const Workbench *self, unsigned codes);

/* A schematic that plays the strip through a head. */
Document *workbench_schematic (const Workbench *self, Code code);

/* Where the cell's flux change belongs. */
double strip_change_time (const Strip *self, int cell);

/* The index of the first flux change at or after `time`. */
guint strip_find_change (const Strip *self, double time);

/* The head's signal, where a lone pulse has the height 1. */
double strip_signal (const Strip *self, double time);

/* How many bits fit in the closest spacing of flux changes. */
double strip_density (const Strip *self);
double strip_changes_per_bit (const Strip *self);

/* The peak that has moved furthest from its flux change: by how much. */
double strip_worst_peak_shift (const Strip *self);

/* A sentence. */
char *strip_explain (const Strip *self, const Violation *violation);

static inline bool
bit_of (const guint8 *bytes, int index)
{
  return bytes[index / 8] >> (7 - index % 8) & 1;
}

/* If so, the even cells are the clocks. */
static inline bool
strip_has_clocks (const Strip *self)
{
  return self->code == CODE_FM || self->code == CODE_MFM;
}

static inline const FluxChange *
strip_change (const Strip *self, guint index)
{
  return &g_array_index (self->changes, FluxChange, index);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Workbench, workbench_free)
