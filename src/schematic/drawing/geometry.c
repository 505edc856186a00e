#include "schematic/drawing/geometry.h"

int
point_distance (GridPoint a, GridPoint b)
{
  return ABS (a.x - b.x) + ABS (a.y - b.y);
}

static guint
hash_point (const void *key)
{
  const GridPoint *point = key;

  return (guint) point->x * 73856093U ^ (guint) point->y * 19349663U;
}

static gboolean
points_match (const void *a, const void *b)
{
  return point_equal (*(const GridPoint *) a, *(const GridPoint *) b);
}

GHashTable *
point_table_new (GDestroyNotify free_key)
{
  return g_hash_table_new_full (hash_point, points_match, free_key, NULL);
}

Heading
segment_heading (Segment segment)
{
  if (segment.from.y == segment.to.y)
    return segment.to.x >= segment.from.x ? HEADING_RIGHT : HEADING_LEFT;
  return segment.to.y > segment.from.y ? HEADING_DOWN : HEADING_UP;
}

int
segment_length (Segment segment)
{
  return point_distance (segment.from, segment.to);
}

Area
segment_area (Segment segment)
{
  return area_union (area_at (segment.from), area_at (segment.to));
}

bool
segment_holds (Segment segment, GridPoint point)
{
  return area_meets (segment_area (segment), area_at (point));
}

Area
area_at (GridPoint point)
{
  return (Area){ point.x, point.y, point.x, point.y };
}

Area
area_union (Area a, Area b)
{
  return (Area){ MIN (a.left, b.left), MIN (a.top, b.top), MAX (a.right, b.right), MAX (a.bottom, b.bottom) };
}

Area
area_grow (Area area, double margin)
{
  return (Area){ area.left - margin, area.top - margin, area.right + margin, area.bottom + margin };
}

Area
area_shift (Area area, double right, double down)
{
  return (Area){ area.left + right, area.top + down, area.right + right, area.bottom + down };
}

bool
area_is_none (Area area)
{
  return area.left > area.right;
}

bool
area_meets (Area a, Area b)
{
  return a.left <= b.right && b.left <= a.right && a.top <= b.bottom && b.top <= a.bottom;
}

GridPoint
area_middle (Area area)
{
  return (GridPoint){ (int) floor ((area.left + area.right + 1) / 2),
                      (int) floor ((area.top + area.bottom + 1) / 2) };
}

double
area_distance (Area area, double x, double y)
{
  double across = MAX (area.left - x, x - area.right), down = MAX (area.top - y, y - area.bottom);
  double further = MAX (across, down);

  return MAX (further, 0);
}

Area
area_ahead (GridPoint point, Heading heading, double near, double far, double half_width)
{
  return placement_area ((Placement){ point, heading }, (Area){ near, -half_width, far, half_width });
}

GridPoint
placement_point (Placement placement, GridPoint point)
{
  Area moved = placement_area (placement, area_at (point));

  return (GridPoint){ (int) moved.left, (int) moved.top };
}

Heading
placement_heading (Placement placement, Heading heading)
{
  if (placement.mirrored && !heading_is_upright (heading))
    heading = heading_reverse (heading);
  return heading_turn (heading, placement.quarter_turns);
}

Area
placement_area (Placement placement, Area area)
{
  if (placement.mirrored)
    area = (Area){ -area.right, area.top, -area.left, area.bottom };
  for (int i = 0; i < placement.quarter_turns; i++)
    area = (Area){ -area.bottom, area.left, -area.top, area.right };
  return area_shift (area, placement.at.x, placement.at.y);
}

Segment
placement_segment (Placement placement, Segment segment)
{
  return (Segment){ placement_point (placement, segment.from), placement_point (placement, segment.to) };
}

Placement
placement_then (Placement first, Placement second)
{
  int turns = second.mirrored ? N_HEADINGS - first.quarter_turns : first.quarter_turns;

  return (Placement){ placement_point (second, first.at), (turns + second.quarter_turns) % N_HEADINGS,
                      first.mirrored != second.mirrored };
}

bool
placement_equal (Placement a, Placement b)
{
  return point_equal (a.at, b.at) && a.quarter_turns == b.quarter_turns && a.mirrored == b.mirrored;
}
