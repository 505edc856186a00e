/* Finds wires that go round whatever is in the way. */
#pragma once

#include "schematic/drawing/route.h"

/* Where a wire may start or finish. */
typedef struct {
  GridPoint at;
  guint arms; /* what is there already: to carry straight on from it saves a bend */
  bool is_tip;
  int cost; /* of choosing it, in steps */
} MazeEnd;

typedef struct {
  int net;                /* whose wires and pins may be touched on the way; or OWNER_NONE */
  GArray *starts, *goals; /* MazeEnd; neither is empty */
  bool insistent;         /* a long detour, or a wire across text, is better than none */
  Area free_text[2];      /* labels that will step aside */
} MazeTask;

MazeTask maze_task_new (int net, bool insistent);
void maze_task_clear (MazeTask *self);

/* Adds Segments to `wires`, end to end from a goal back to a start, and gives their cost; or -1. Each point that
 * is tried takes one from `*effort`. */
int maze_find (const MazeTask *task, Occupancy *occupancy, GArray *wires, int *effort);

/* Joins all the net's pins. Fails where only a long detour would do, or when `*effort` runs out. */
bool maze_join (const Route *route, Occupancy *occupancy, GArray *wires, int *effort);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (MazeTask, maze_task_clear)
