/* One part's parameter and the values that it is to go through: what a slider moves and a sweep steps along.
 *
 *   {"of": "R1.value", "label": "Damping resistor", "from": "100", "to": "4k7", "scale": "log"}
 *   {"of": "DISK.layout", "values": ["wd", "st21m"]}
 *
 * Only "of" is needed. A number gets a range about its present value, and a choice has all its choices. */
#pragma once

#include "schematic/document.h"

#define KNOB_KEYS "of", "label", "from", "to", "scale", "values"

typedef struct {
  char *name; /* "ID.PARAM" */
  char *id;
  const PartParam *param;
  char *label;     /* the name, unless one is given */
  GStrv values;    /* to choose among, or NULL */
  double from, to; /* of a number with no `values`; they differ */
  bool is_log;
} Knob;

/* Keys other than KNOB_KEYS are the caller's to judge. */
Knob *knob_parse (JsonObject *object, const Document *document, GError **error);
Knob *knob_new (const char *name, const Document *document, GError **error);
void knob_free (Knob *self);

/* With everything spelled out, so that the range no longer follows the value. */
JsonObject *knob_to_json (const Knob *self);

/* False for free text, such as a file's name, with no `values`. The next three are not for such a knob. */
bool knob_has_range (const Knob *self);

/* How many values there are; 0 for a number that need not be whole. */
guint64 knob_count (const Knob *self);

/* The value at a fraction of the way, as a user would type it. A number is rounded to about a 200th of the way. */
char *knob_text_at (const Knob *self, double fraction);

/* The reverse, within 0 and 1. */
double knob_fraction_of (const Knob *self, const char *text);

/* What the document has, or else the parameter's default; empty if neither. */
const char *knob_value (const Knob *self, const Document *document);

/* The same to be read: a number is spelled as knob_text_at() would, with its unit. */
char *knob_show_value (const Knob *self, const Document *document);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Knob, knob_free)
