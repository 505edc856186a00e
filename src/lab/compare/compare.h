/* The job of comparing side B, which is under test, with side A, which is as it should be. The window and the
 * command line both use it. All times in the result are B's. */
#pragma once

#include "lab/compare/contrast.h"
#include "lab/compare/pairing.h"

/* As the user typed them. Each may be NULL or empty, which leaves it to the job. */
typedef enum {
  SETTING_OFFSET, /* how much later things happen in B */
  SETTING_TOLERANCE,
  SETTING_ANALOG_TOLERANCE,
  SETTING_FROM,
  SETTING_TO,
  N_COMPARE_SETTINGS,
} CompareSetting;

typedef struct {
  const Side *a; /* NULL if `bench` takes its place */
  const Side *b;
  const Document *bench; /* from part_bench_new() */
  bool at_one_corner;    /* the bench's own, and not anywhere between the datasheet's */
  const char *settings[N_COMPARE_SETTINGS];
  const char *const *mapping; /* as for pairing_find() */
  CaptureCache *captures;     /* may be NULL */
} CompareRequest;

typedef enum { USE_NONE, USE_COMPARED, USE_INPUT } SignalUse;

/* One for each of A's signals. */
typedef struct {
  char *name;
  char *partner; /* its name in B, or NULL */
  SignalUse use;
  bool can_tie;
  Tie tie;
  Unit unit;
  Contrast contrast; /* all zeros unless it is compared */
  char *summary;     /* in plain words; may be empty if it is not used */
} ComparedSignal;

typedef struct {
  GPtrArray *signals;  /* ComparedSignal */
  GArray *differences; /* Difference: those that are listed, in time order */
  guint64 n_differences;
  guint n_compared, n_differing; /* signals. If none was compared, the headline says why. */
  bool ended_early;              /* a side's run did, before the end of what was to be compared */
  SimTime offset, tolerance, from, to;
  char *headline;
  char *basis;      /* the range, the offset and the tolerance, in words */
  GPtrArray *notes; /* sentences */

  /* For showing, with each signal under its name in A. The first `n_paired` of B's are in use, and the rest keep
   * their own names. */
  Recording *a, *b, *marks;
  guint n_paired;
  Document *bench; /* as it was wired; NULL unless there is one */
} Comparison;

/* Finds what is wrong with a text, which may be NULL, whatever the sides. */
bool compare_setting_check (CompareSetting setting, const char *text, GError **error);

Comparison *comparison_new (const CompareRequest *request, GCancellable *cancellable, GError **error);
void comparison_free (Comparison *self);

/* Such as "Edge 30 ns late". */
char *comparison_describe (const Comparison *self, const Difference *difference);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Comparison, comparison_free)
