#include "schematic/drawing/net-label.h"

#include "sim/netlist.h"

/* Generous, since two names that were shortened alike would look joined. */
#define LONGEST_NAME 80
#define TEXT_GAP 0.25
#define RISE 0.52 /* from a wire to the middle of the text beside it */

/* The heading in which a loose end points, or -1. */
static int
loose_end (guint arms)
{
  for (Heading heading = 0; heading < N_HEADINGS; heading++)
    if (arms == ARM (heading))
      return heading_reverse (heading);
  return -1;
}

static Lettering
lettering_beside (const char *name, GridPoint at, Heading heading, double gap)
{
  Lettering lettering = lettering_ahead (name, LETTERING_NET, at, heading, gap);

  lettering.area = area_shift (lettering.area, lettering.upright ? -RISE : 0, lettering.upright ? 0 : -RISE);
  return lettering;
}

static NetLabel
supply_label (const char *name, bool ground, GridPoint at, guint arms)
{
  Heading heading = ground ? HEADING_DOWN : HEADING_UP;

  if (loose_end (arms) >= 0)
    heading = loose_end (arms);
  for (int turns = 1; turns < N_HEADINGS && (arms & ARM (heading)); turns++)
    heading = heading_turn (heading, 1);

  NetLabel self = { at, ground ? LABEL_GROUND : LABEL_SUPPLY, heading };
  self.area = area_ahead (at, heading, 0.1, SUPPLY_STEM + (ground ? GROUND_DEPTH - 0.01 : 0), SUPPLY_HALF_WIDTH);
  if (ground)
    return self;

  if (heading_is_upright (heading)) {
    double y = at.y + (SUPPLY_STEM + RISE) * (heading == HEADING_UP ? -1 : 1);
    self.lettering = lettering_new (name, LETTERING_NET, at.x, y, ALIGN_MIDDLE);
  } else {
    self.lettering = lettering_ahead (name, LETTERING_NET, at, heading, SUPPLY_STEM + TEXT_GAP);
  }
  self.area = area_union (self.area, self.lettering.area);
  return self;
}

NetLabel
net_label_new (const char *net_name, GridPoint at, guint arms)
{
  g_autofree char *name = lettering_shorten (net_name, LONGEST_NAME);
  NetLabel self = { at, LABEL_ALONG, HEADING_RIGHT };
  double volts;

  if (net_is_supply (net_name, &volts))
    return supply_label (name, volts == 0, at, arms);

  if (loose_end (arms) >= 0) {
    self.kind = LABEL_END;
    self.heading = loose_end (arms);
    self.lettering = lettering_ahead (name, LETTERING_NET, at, self.heading, TEXT_GAP);
  } else if (arms & (ARM (HEADING_LEFT) | ARM (HEADING_RIGHT))) {
    self.heading = arms & ARM (HEADING_RIGHT) ? HEADING_RIGHT : HEADING_LEFT;
    self.lettering = lettering_beside (name, at, self.heading, TEXT_GAP);
  } else {
    self.lettering = lettering_ahead (name, LETTERING_NET, at, HEADING_RIGHT, TEXT_GAP);
  }
  self.area = self.lettering.area;
  return self;
}

NetLabel
net_label_new_entry (const char *net_name, GridPoint at, Heading heading, Heading slant)
{
  g_autofree char *name = lettering_shorten (net_name, LONGEST_NAME);
  Lettering lettering = lettering_beside (name, at, heading_reverse (heading), ENTRY_SLANT + 0.1);

  return (NetLabel){ at, LABEL_ENTRY, heading, slant, lettering, lettering.area };
}

void
net_label_clear (NetLabel *self)
{
  lettering_clear (&self->lettering);
}

Area
net_label_measure (const char *net_name, GridPoint at, guint arms)
{
  NetLabel label = net_label_new (net_name, at, arms);

  net_label_clear (&label);
  return label.area;
}
