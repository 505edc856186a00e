/* The WD10C20's standard board at 5 Mbit/s, MFM to feed it, and measurements at its pins. Times are doubles, in
 * nanoseconds, and each of the chip's pins is on a net of its own name. */
#pragma once

#include "support/bench.h"

#define WINDOW_NS 100.0
#define BIT_NS 200.0
#define BYTE_NS 1600.0
#define VSENSE 2.4

static inline SimTime
to_time (double ns)
{
  return llround (ns * 1000);
}

static inline double
to_ns (SimTime time)
{
  return (double) time / 1000;
}

/* The board. Its parts are U, XTAL, DELAY, TANK, the filter's RF, CF and C2, and RI, RD, CD, RA and CA on IPUMP,
 * DRUNRC and ADJUST. V12 is the supply for RA. */

typedef enum {
  BOARD_STANDARD = 0,
  NO_CRYSTAL = 1 << 0,
  NO_DELAY_LINE = 1 << 1,
  NO_TANK = 1 << 2,
  NO_FILTER = 1 << 3,
  NO_C2 = 1 << 4,
  NO_IPUMP = 1 << 5,
  NO_DRUN_R = 1 << 6,
  NO_DRUN_C = 1 << 7,
  NO_DRUN_RC = NO_DRUN_R | NO_DRUN_C,
  NO_DRIVE = 1 << 8,    /* RMFM is open */
  COLD = 1 << 9,        /* the capacitors start empty */
  SENSED = 1 << 10,     /* a resistor between PUMP and the net FILTER shows the pump's current */
  HELD = 1 << 11,       /* the source HOLD takes the filter's place, at VSENSE */
  OWN_SUPPLY = 1 << 12, /* V12 is a source, not the +12V net */
} BoardFlags;

Bench *wd10c20_board_new (BoardFlags flags);

/* Read or write data. */

typedef struct {
  double at;    /* where it belongs */
  double shift; /* how much later than that it is sent */
  int window;
} Pulse;

typedef struct {
  GArray *pulses;
  double now, window_ns;
  int window;
  bool last_bit;
} Stream;

/* `fast` is how far the data rate is above 5 Mbit/s, as a fraction. */
Stream *stream_new (double start, double fast);
void stream_free (Stream *self);
void stream_set_rate (Stream *self, double fast);
void stream_bytes (Stream *self, guint8 byte, int count);
void stream_random (Stream *self, GRand *random, int count);
void stream_mark (Stream *self);
void stream_stray (Stream *self, double after);

/* Twelve bytes of sync, the mark and `count` random bytes. Gives the index of the last sync pulse. */
guint stream_sector (Stream *self, guint32 seed, int count);

/* Shifts each pulse from `first` on by a random amount within ±`most`. */
void stream_jitter (Stream *self, guint first, double most);

/* Shifts the pulses from `first` on alternately late and early. */
void stream_pair (Stream *self, guint first, double shift);

static inline Pulse *
stream_pulse (const Stream *self, guint index)
{
  return &g_array_index (self->pulses, Pulse, index);
}

static inline double
stream_sent_at (const Stream *self, guint index)
{
  return stream_pulse (self, index)->at + stream_pulse (self, index)->shift;
}

void stream_send (const Stream *self, Bench *bench, const char *signal, double width);

/* Sends it to RMFM, with RGATE high from three bytes after its start until shortly after its end. */
void stream_offer (const Stream *self, Bench *bench);

/* Runs until the stream's last pulse has left the chip. */
void stream_run (const Stream *self, Bench *bench);

/* stream_offer(), then stream_run(). */
void stream_read (const Stream *self, Bench *bench);

/* Sends it to WDATA, each pulse one window wide, with WGATE high around it. */
void stream_write (const Stream *self, Bench *bench);

/* Whether RDATA has one pulse for each from `first` on, as many halves of RCLK apart as they were written. */
bool stream_came_back (const Stream *self, Bench *bench, guint first);

/* Whether a sector that starts at `start` reads clean. It runs the bench. */
bool board_reads_sector (Bench *bench, double start, double fast);

/* Measurements. */

double next_edge (Bench *bench, const char *signal, Level level, double from);
double next_change (Bench *bench, const char *signal, double from);
guint count_edges (Bench *bench, const char *signal, Level level, double from, double to);
double mean_period (Bench *bench, const char *signal, double from, double to);

/* The time from `at` to RCLK's next rise. */
double rclk_lag (Bench *bench, double at);

/* How much later than RCLK an input at `at` comes, where a lag of `settled_lag` is no error. */
double phase_error (Bench *bench, double at, double settled_lag);

/* A rising edge of WCLK on the standard board, at or after `from`. */
double wclk_rise_after (double from);

typedef struct {
  double from, to;
} Span;

/* The first time after `from` that VCOIN stays low for longer than a whole cycle of the VCO. */
Span next_clamp (Bench *bench, double from);

typedef struct {
  double at, width;
  double milliamps; /* into the filter */
} PumpPulse;

/* The PumpPulses that start in a range, on a SENSED board. */
GArray *pump_pulses (Bench *bench, double from, double to);

/* Their charge, in picocoulombs. */
double pump_charge (Bench *bench, double from, double to);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Stream, stream_free)
