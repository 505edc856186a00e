/* The values that a sweep takes one parameter through, and where each is plotted. */
#pragma once

#include "schematic/knob.h"

enum { SWEEP_MOST_POINTS = 201 };

typedef struct {
  Knob *knob; /* NULL for an axis that the sweep lacks, which counts as one point */
  guint count;
  GStrv values;   /* as the parameter is given them */
  GStrv labels;   /* as they are shown */
  double *places; /* in `unit`; 0, 1, 2… if `is_named` */
  Unit unit;
  bool is_named; /* its values are no numbers */
  bool is_log;
} SweepAxis;

/* Reads a knob's keys, "points" and "ticks". `object` may be NULL. Clear the axis even if this fails. */
bool sweep_axis_parse (SweepAxis *self, JsonObject *object, const Document *document, guint usual_points,
                       GError **error);
void sweep_axis_clear (SweepAxis *self);
