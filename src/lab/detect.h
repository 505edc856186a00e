/* Studies a capture in software, only to choose a board and its values. Sectors come from the board's pins. */
#pragma once

#include "capture/capture.h"
#include "lab/infer.h"

/* In the order of a one-shot's choices. Both edges count behind a toggle flip-flop. */
typedef enum { PULSE_RISING, PULSE_FALLING, PULSE_BOTH } PulseEdge;

/* Ends with NULL. */
extern const char *const pulse_edge_names[];

/* What the user may decide instead, as they would type it. Whatever is NULL is found from the capture. */
typedef struct {
  const char *channel;
  const char *edge;     /* rising, falling or both */
  const char *encoding; /* FM, MFM or RLL */
  const char *rate;     /* of the data bits */
  const char *layout;   /* a shipped layout's name, or a file */
} DetectOptions;

typedef enum { TOPIC_CHANNEL, TOPIC_EDGE, TOPIC_ENCODING, TOPIC_RATE, TOPIC_LAYOUT, N_TOPICS } Topic;

/* As in JSON and in the command line's options; ends with NULL. */
extern const char *const topic_names[];

typedef struct {
  char *value;  /* as DetectOptions would give it */
  char *reason; /* a sentence for the user */
  bool chosen;  /* by the user */
} Finding;

typedef struct {
  const Channel *channel;
  const char *kind; /* as in JSON: stuck, quiet, index, clock, noise, wrong-speed, no-marks or disk */
  char *text;       /* what it seems to be, and what to check next */
} ChannelFinding;

typedef struct {
  /* Down to `findings`, all is zero if no channel holds a disk signal and none was chosen. */
  const Channel *channel;
  PulseEdge edge;
  Encoding encoding;
  double bit_rate;  /* of the data, as the board is to be built: the standard rate nearby, if there is one */
  CellTrain *train; /* its cell_time is the measured one */
  /* NULL if none fits, none could be worked out and neither it nor the channel was chosen. It is fitted to this
   * capture's rate, spindle speed and sectors. */
  Layout *layout;
  bool inferred;
  Finding findings[N_TOPICS];

  const Channel *index; /* NULL unless a channel has a short pulse for each revolution, and two in all */
  double index_rpm;

  char *summary;         /* one or two sentences: what was found, or why nothing was */
  GPtrArray *warnings;   /* sentences, such as on pulses lost between samples */
  GArray *channels;      /* ChannelFinding, for every channel that was studied */
  GPtrArray *raw_fields; /* RawField; empty unless no layout fits */
} Detection;

/* Fails only for a bad option, or when cancelled. The capture must outlive the result. */
Detection *detection_new (const Capture *capture, const DetectOptions *options, GCancellable *cancellable,
                          GError **error);
void detection_free (Detection *self);

/* The level of a line's pulses, and not the one that it rests at. */
Level detect_pulse_level (const Trace *trace);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Detection, detection_free)
