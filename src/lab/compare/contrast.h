/* How one signal of side B differs from its partner in side A. Both traces are in B's time. */
#pragma once

#include "signal/trace.h"

#include <gio/gio.h>

/* Beyond this, a signal's differences are counted and marked, but not listed. */
enum { MOST_LISTED_DIFFERENCES = 1000 };

typedef enum {
  DIFFERENCE_LATE,
  DIFFERENCE_EARLY,
  DIFFERENCE_MISSING, /* a pulse */
  DIFFERENCE_EXTRA,
  DIFFERENCE_LEVEL,
  DIFFERENCE_VALUE, /* of analog signals */
  N_DIFFERENCE_KINDS,
} DifferenceKind;

typedef enum {
  VERDICT_NOT_COMPARED,
  VERDICT_SAME,
  VERDICT_STUCK,
  VERDICT_INVERTED,
  VERDICT_LATE,
  VERDICT_EARLY,
  VERDICT_MISSING_PULSES,
  VERDICT_EXTRA_PULSES,
  VERDICT_DIFFERENT,
} Verdict;

/* As in JSON. */
extern const char *const difference_kind_names[], *const verdict_names[];

typedef struct {
  SimTime from, to;
  DifferenceKind kind;
  Level a, b;
  double excess; /* of B's value over A's, at its largest */
  guint signal;  /* an index, once it is in a Comparison */
} Difference;

typedef struct {
  const Trace *a, *b; /* both logic, or neither */
  SimTime from, to;
  SimTime early, late;        /* how far B's edges may be from A's */
  SimTime a_period, b_period; /* a pulse shorter than a side's sample period may be missing from it */
  double analog_share;        /* of the swing, by which values may differ */
  bool knows_four_levels;     /* X and Z must agree too; otherwise they agree with anything */
  bool starts_unknown;        /* B began in a state that A cannot know */
  TraceBudget *budget;        /* of the marks; may be NULL */
} Terms;

typedef struct {
  Verdict verdict;
  GArray *differences; /* Difference: the first of them */
  Trace *marks;        /* logic; high during each of them */
  guint64 n_differences, counts[N_DIFFERENCE_KINDS];
  guint64 a_edges, b_edges, n_met;
  guint64 n_unseen;  /* pulses too short for the other side's samples */
  SimTime known;     /* for how long both had a level or a value */
  SimTime settled;   /* the end of a first difference that was put down to the starting state, or 0 */
  SimTime last_end;  /* of the last difference */
  SimTime delay;     /* of the edges that are late or early; if none are, of all */
  guint64 n_shifted; /* how many those are; 0 if the whole signal is */
  double excess;     /* the largest of the differences' */
  bool stuck_in_a;
  Level stuck_level;
  SimTime stuck_since; /* 0 if from the start */
} Contrast;

/* What a cancelled one gives is of no use. */
Contrast contrast_make (const Terms *terms, GCancellable *cancellable);
void contrast_clear (Contrast *self);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Contrast, contrast_clear)
