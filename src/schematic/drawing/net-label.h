/* A net's name on the sheet. Everything that bears the same label is joined. */
#pragma once

#include "schematic/drawing/lettering.h"

#define SUPPLY_STEM 0.5
#define SUPPLY_HALF_WIDTH 0.45
#define GROUND_DEPTH 0.5
#define ENTRY_SLANT 0.5

typedef enum {
  LABEL_END,   /* beyond a loose end */
  LABEL_ALONG, /* beside a wire */
  LABEL_ENTRY, /* where a wire enters a bus */
  LABEL_SUPPLY,
  LABEL_GROUND,
} LabelKind;

typedef struct {
  GridPoint at;
  LabelKind kind;
  Heading heading;     /* in which it points, or in which its wire runs */
  Heading slant;       /* of an entry, along the bus */
  Lettering lettering; /* ground has no text */
  Area area;
} NetLabel;

/* `arms` has a bit for each Heading in which a wire or a pin's lead leaves the point. They decide the look. */
NetLabel net_label_new (const char *net_name, GridPoint at, guint arms);
NetLabel net_label_new_entry (const char *net_name, GridPoint at, Heading heading, Heading slant);
void net_label_clear (NetLabel *self);

/* The room that net_label_new() would take. */
Area net_label_measure (const char *net_name, GridPoint at, guint arms);

#define ARM(heading) (1U << (heading))
