/* What the files of detection share. */
#pragma once

#include "coding/field-scan.h"
#include "coding/rhythm.h"
#include "lab/detect.h"

#define FASTEST_FLOPPY_RATE 1.5e6

/* One way to read one channel. */
typedef struct {
  PulseEdge edge;
  Rhythm rhythm;
  double merit;
} Reading;

typedef enum { LINE_STUCK, LINE_QUIET, LINE_INDEX, LINE_CLOCK, LINE_BUSY } LineKind;

/* What a bounded look at one channel shows. */
typedef struct {
  const Channel *channel;
  Trace *trace; /* as logic */
  LineKind kind;
  Level pulse_level;
  double period;      /* of an index or a clock, in picoseconds */
  bool is_rough;      /* the period is timed from the capture's start, which is within the first pulse */
  double width;       /* the pulses' median */
  bool is_one_sample; /* nearly every pulse has that width, and the intervals are multiples of it */
  GArray *readings;   /* Reading, the likeliest first */
} Line;

/* Looks at no more than `allowance` of the channel's changes. */
void line_study (Line *self, const Channel *channel, size_t allowance);
void line_clear (void *self);

/* The SimTimes of up to `most` pulses: all if that is enough, or else those from about `from`. */
GArray *line_pulses (const Line *self, PulseEdge edge, SimTime from, size_t most);

/* How well a layout fits a train. */
typedef struct {
  const Layout *layout;  /* NULL if no check of any layout holds */
  int n_headers, n_data; /* whose checks hold */
  int n_failed;
} Match;

Match match_fields (const Layout *layout, const GArray *fields);

/* The best of the layouts that have this encoding. */
Match match_best (const CellTrain *train, const GPtrArray *layouts, Encoding encoding);

static inline bool
match_is_whole (const Match *self)
{
  return self->n_headers > 0 && self->n_data > 0;
}

/* A track as the software loop sees it. */
typedef struct {
  const CellTrain *train;
  const GArray *fields; /* ScannedField */
  double bit_rate;      /* as the board is to be built */
  double measured_rate;
  double index_rpm;  /* or 0 */
  bool trusts_count; /* the layout's number of sectors is meant, at its own rate and size */
} TrackView;

/* A copy of the layout with the track's rate, spindle speed and sectors. */
Layout *layout_fit_track (const Layout *layout, const TrackView *track);

/* The standard data rate within a few per cent, or 0. */
double detect_standard_rate (double bit_rate);

/* All that a detection rests on. */
typedef struct {
  const Capture *capture;
  const DetectOptions *options;
  GArray *lines;    /* Line */
  const Line *line; /* NULL if none holds a disk signal and none was chosen */
  Reading reading;
  bool is_disk; /* and not only chosen */
  double measured_rate;
  Match match;
  bool is_stand_in;    /* the layout serves only to build a board */
  const char *account; /* of the inference, if one was tried */
} Grounds;

/* Writes the summary, the findings and the warnings. */
void detection_explain (Detection *self, const Grounds *grounds);

/* Writes what each channel seems to be. */
void detection_explain_channels (Detection *self, const Grounds *grounds);

/* Such as "MFM at 5 Mbit/s". */
char *detect_describe_signal (Encoding encoding, double bit_rate);

static inline double
rate_of_cell (const Rhythm *rhythm, double cell_time)
{
  return PS_PER_SECOND / (rhythm_cells_per_bit (rhythm) * cell_time);
}

/* A revolution's picoseconds from its rpm, or the reverse. */
static inline double
per_minute (double value)
{
  return 60 * PS_PER_SECOND / value;
}
