/* Points and rectangles on a sheet. The unit is the grid's step, which is the distance between a chip's pins; y
 * grows downwards. */
#pragma once

#include <glib.h>
#include <math.h>
#include <stdbool.h>

/* No coordinate in a file is further than this from 0. */
#define GRID_LIMIT 1000000

typedef struct {
  int x, y;
} GridPoint;

/* Level or upright. */
typedef struct {
  GridPoint from, to;
} Segment;

/* Clockwise. */
typedef enum { HEADING_RIGHT, HEADING_DOWN, HEADING_LEFT, HEADING_UP } Heading;

#define N_HEADINGS 4

typedef struct {
  double left, top, right, bottom;
} Area;

/* Adds nothing to a union, and meets nothing. */
#define AREA_NONE ((Area){ INFINITY, INFINITY, -INFINITY, -INFINITY })

/* A symbol is mirrored left to right, then turned clockwise, then moved. */
typedef struct {
  GridPoint at;
  int quarter_turns;
  bool mirrored;
} Placement;

static inline Heading
heading_turn (Heading heading, int quarter_turns)
{
  return (heading + quarter_turns) % N_HEADINGS;
}

static inline Heading
heading_reverse (Heading heading)
{
  return heading_turn (heading, 2);
}

static inline bool
heading_is_upright (Heading heading)
{
  return heading == HEADING_DOWN || heading == HEADING_UP;
}

static inline GridPoint
point_step (GridPoint point, Heading heading, int steps)
{
  int forward = heading == HEADING_RIGHT || heading == HEADING_DOWN ? steps : -steps;

  return heading_is_upright (heading) ? (GridPoint){ point.x, point.y + forward }
                                      : (GridPoint){ point.x + forward, point.y };
}

static inline bool
point_equal (GridPoint a, GridPoint b)
{
  return a.x == b.x && a.y == b.y;
}

static inline bool
point_is_on_sheet (GridPoint point)
{
  return point.x >= -GRID_LIMIT && point.x <= GRID_LIMIT && point.y >= -GRID_LIMIT && point.y <= GRID_LIMIT;
}

/* Along the grid. */
int point_distance (GridPoint a, GridPoint b);

/* A table whose keys are structs that begin with a GridPoint. `free_key` may be NULL. */
GHashTable *point_table_new (GDestroyNotify free_key);

Heading segment_heading (Segment segment);
int segment_length (Segment segment);
Area segment_area (Segment segment);
bool segment_holds (Segment segment, GridPoint point);

Area area_at (GridPoint point);
Area area_union (Area a, Area b);
Area area_grow (Area area, double margin);
Area area_shift (Area area, double right, double down);
bool area_is_none (Area area);

/* Touching counts. */
bool area_meets (Area a, Area b);

GridPoint area_middle (Area area);

/* 0 inside. */
double area_distance (Area area, double x, double y);

/* The strip that lies from `near` to `far` ahead of a point, and `half_width` to each side. */
Area area_ahead (GridPoint point, Heading heading, double near, double far, double half_width);

GridPoint placement_point (Placement placement, GridPoint point);
Heading placement_heading (Placement placement, Heading heading);
Area placement_area (Placement placement, Area area);
Segment placement_segment (Placement placement, Segment segment);

/* `first`, and then `second`. */
Placement placement_then (Placement first, Placement second);
bool placement_equal (Placement a, Placement b);
