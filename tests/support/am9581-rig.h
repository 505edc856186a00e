/* The Am9581 on a bench, with encoders that share nothing with the program's, and measurements at its pins.
 *
 * Pins that face the controller are on nets of their own names, such as RG. Those that face the drives go by their
 * chip, such as U.READ_DATA. Bits and cells (half bits) are strings of 0 and 1. */
#pragma once

#include "support/bench.h"

typedef enum { FM_FLOPPY, MFM_FLOPPY, HARD_DISK, RLL_DISK } Medium;

typedef struct {
  Medium medium;
  SimTime bit; /* the data sheet's T */
} Recorded;

#define FM_250K ((Recorded){ FM_FLOPPY, US (4) })
#define MFM_500K ((Recorded){ MFM_FLOPPY, US (2) })
#define HARD_5M ((Recorded){ HARD_DISK, NS (200) })
#define RLL_5M ((Recorded){ RLL_DISK, NS (200) })

/* The three above that the chip encodes and decodes, by Medium. */
extern const Recorded usual_rates[RLL_DISK];

/* A row of table 1, with the cells that the mark's data and clock patterns make. */
typedef struct {
  Medium medium;
  int fam;
  guint16 cells;
  int bytes;
} Mark;

enum { FM_INDEX, FM_ID, FM_DATA, FM_DELETED, MFM_INDEX, MFM_A1, HARD_A1, N_MARKS };

extern const Mark table_1_marks[N_MARKS];

/* The mark before a header. */
const Mark *id_mark (Medium medium);

/* The board. Its parts are U, the crystal UY, UCF on CFIL, URX and UCX on HDLDDLY for 5 ms, and UR1 and UR2 on
 * PCDLY1 and PCDLY2 for 5%. Every input starts inactive, FAM asks for id_mark(), and drive 0 is selected at
 * SELECTED_AT. Another level at time 0 overrides the first. UCF is charged, as on a board that has been on for a
 * while. */

#define SELECTED_AT NS (500)
#define READY_AT US (20)

typedef enum {
  DDS_STANDARD = 0,
  DDS_CLOCKED = 1 << 0,    /* the clock UY is on X1, and X2 is grounded */
  DDS_OWN_CLOCK = 1 << 1,  /* X2 is grounded, and U.X1 is left to the test */
  DDS_DESELECTED = 1 << 2, /* /SELEN stays high */
  DDS_LOOPED = 1 << 3,     /* WTCLK is on the net RD_REFCLK */
} DdsFlags;

Bench *dds_board (Recorded recorded, DdsFlags flags);

/* Another chip on the controller's nets, with external parts named after it. */
void dds_add_chip (Bench *bench, const char *id, Recorded recorded, DdsFlags flags);

void dds_set_fam (Bench *bench, SimTime time, int fam);

/* Sets DS1 and DS0 100 ns before `time`, and lowers /SELEN then. */
void dds_select (Bench *bench, SimTime time, int drive);

/* Encoders. Each appends. */

void bits_add_bytes (GString *bits, guint8 byte, int count);
GString *bits_random (guint32 seed, int bytes);
void cells_add_bits (GString *cells, Medium medium, const char *bits);
void cells_add_bytes (GString *cells, Medium medium, guint8 byte, int count);
void cells_add_words (GString *cells, guint16 word, int count);

/* Six bytes of sync and a mark. */
void cells_add_start (GString *cells, const Mark *mark);

/* cells_add_start(), the bits and two bytes of gap. */
GString *cells_of_field (const Mark *mark, const char *bits);

/* Reading. */

/* The SimTimes of the pulses, with the first cell at `start` and the rate too `fast` by a fraction. */
GArray *pulses_of (const GString *cells, Recorded recorded, SimTime start, double fast);

static inline SimTime
time_at (const GArray *times, guint index)
{
  g_assert_cmpuint (index, <, times->len);
  return g_array_index (times, SimTime, index);
}

static inline SimTime
last_time (const GArray *times)
{
  return time_at (times, times->len - 1);
}

void dds_send (Bench *bench, Recorded recorded, const GArray *pulses);

/* Raises RG and AMC at READY_AT, sends the pulses and runs until just after the last. */
void dds_read (Bench *bench, Recorded recorded, const GArray *pulses);

/* dds_read() of cells at the nominal rate, which start two bits after READY_AT. */
void dds_read_cells (Bench *bench, Recorded recorded, const GString *cells);

/* RDDATA at each rise of a clock from `from` on. */
GString *dds_sample (Bench *bench, const char *clock, SimTime from);

/* Whether AMF rose, and RDDATA gave these bits from the next rise of RD_REFCLK on. */
bool dds_gave (Bench *bench, const char *bits);

/* Writing. */

/* Raises WG around a script, whose characters WTCLK takes from `first_rise` on: 0 and 1 are WTDATA, and M holds AMC
 * high with nonsense on WTDATA. Inputs change half a bit before they are taken. Gives a time by which all is
 * written. */
SimTime dds_offer (Bench *bench, Recorded recorded, SimTime first_rise, const char *script);

/* dds_offer() with WTCLK running around it, and runs until all is written. Gives the pulses. */
const GArray *dds_write (Bench *bench, Recorded recorded, SimTime first_rise, const char *script);

/* Appends the script for a mark. */
void script_add_mark (GString *script, const Mark *mark);

/* That there is one pulse for each 1 and no other, spaced as the cells are to within 1 ns. */
void assert_pulses_are (const GArray *pulses, Recorded recorded, const GString *cells);

/* Measurements. */

guint rises_between (Bench *bench, const char *signal, SimTime from, SimTime to);

/* The mean time between rises, in picoseconds. */
double period_between (Bench *bench, const char *signal, SimTime from, SimTime to);

/* That a signal has a level throughout a closed range. */
void assert_steady (Bench *bench, const char *signal, Level level, SimTime from, SimTime to);

#define assert_near(value, wanted, error)                                                                          \
  assert_between (value, (double) (wanted) - (error), (double) (wanted) + (error))

/* The data sheet prints only typical delays, so they may be 20% out. */
#define assert_delay(delay, typical_ns) assert_near (delay, NS (typical_ns), 200.0 * (typical_ns))
