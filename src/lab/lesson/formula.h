/* Sums and comparisons of a lesson's measurements, parameters and numbers, such as "gap / cell > 2". */
#pragma once

#include "lab/lesson/lesson.h"
#include "lab/run.h"

/* A run of a step, in which everything was recorded. All of it is borrowed. */
typedef struct {
  const LessonStep *step;
  const Document *document;
  const Netlist *netlist;
  Recording *recording;
  SimTime duration;
  bool may_simulate; /* for a measurement with settings of its own */
  bool is_dry;       /* the run has not begun: names are checked, and values mean nothing */
} StepRun;

typedef struct {
  bool found;
  double number;
  Unit unit;
  bool has_any_unit; /* it is a product or a quotient, whose unit is not followed */
  char *text;        /* instead of a number */
  bool is_bytes;
  bool is_comparison; /* `number` is then 1 if it holds, and `text` says what was compared */
} Quantity;

StepRun step_run_of (const LessonStep *step, const Document *document, const Run *run);

/* A leading "about" lets "=" be a tenth out. */
bool formula_evaluate (const StepRun *run, const char *formula, Quantity *value, GError **error);

/* Evaluates a comparison, and refuses anything else. */
bool formula_compare (const StepRun *run, const char *formula, Quantity *value, GError **error);

/* "MEASURE key=value key="two words"" as the object of a check. */
JsonObject *formula_parse_measurement (const char *text, GError **error);

/* Whether `typed` is the value, within a share of it, or else to its last digit if `share` is negative. The error
 * is set only if it cannot be read. */
bool quantity_matches (const Quantity *self, const char *typed, double share, GError **error);

char *quantity_describe (const Quantity *self);
void quantity_clear (Quantity *self);

#define ABOUT_SHARE 0.1

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Quantity, quantity_clear)
