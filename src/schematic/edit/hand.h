/* Turns what the user does with the pointer and the keys into edits. A gesture changes nothing until it ends, and
 * is then one step of the history. Places are in the sheet's steps. */
#pragma once

#include "schematic/edit/editor.h"

typedef enum {
  TOOL_SELECT,
  TOOL_WIRE,
  TOOL_BUS,
  TOOL_LABEL,
  TOOL_GROUND,
  TOOL_VCC,
  TOOL_12V,
  TOOL_NOTE,
  TOOL_PROBE,
} Tool;

typedef enum {
  GESTURE_NONE,
  GESTURE_PRESS, /* may become a click, a move or a band */
  GESTURE_MOVE,
  GESTURE_BAND,
  GESTURE_WIRE, /* or a bus */
  GESTURE_PLACE,
} Gesture;

typedef enum { TARGET_SPACE, TARGET_PIN, TARGET_WIRE } TargetKind;

/* Where a wire or a label would go. */
typedef struct {
  TargetKind kind;
  GridPoint at;
} Target;

/* What a gesture leaves for the window to do. */
typedef enum {
  REQUEST_NOTHING,
  REQUEST_PROBE,      /* of the hovered net */
  REQUEST_SHOW_NET,   /* likewise */
  REQUEST_INSPECT,    /* the selection */
  REQUEST_LABEL_NAME, /* for the target */
  REQUEST_NEW_NOTE,   /* likewise */
  REQUEST_EDIT_NOTE,  /* the one that is selected */
} Request;

/* Others only read it. */
typedef struct {
  Editor *editor;
  Tool tool;
  Gesture gesture;
  double x, y, reach; /* the pointer, and how far from it things count as under it */
  SheetItem hovered;
  Target target;

  double press_x, press_y;
  Pick pressed;
  bool extending;   /* Shift or Ctrl was held at the press */
  Gesture finished; /* the click or the wire that the last press ended, which a second press may belong to */

  GArray *corners; /* GridPoints of a wire, as far as they are fixed */
  GArray *path;    /* on from there to the target; NULL if there is no way */

  Document *fragment;
  Placement turn; /* of the fragment; its place is the target's */
  Sheet *ghost;
} Hand;

Hand *hand_new (Editor *editor);
void hand_free (Hand *self);

/* Call it after every edit, whoever made it. */
void hand_follow_edit (Hand *self);

void hand_set_tool (Hand *self, Tool tool);

/* Gives up the gesture; false if there was none. */
bool hand_cancel (Hand *self);

/* Whether the picture has changed. */
bool hand_point (Hand *self, double x, double y, double reach);

/* Each of these sets the error if its edit is refused. */

Request hand_press (Hand *self, bool twice, bool extending, GError **error);
Request hand_release (Hand *self, GError **error);

/* The Enter key: ends a wire, places a fragment, or opens the selection. */
Request hand_confirm (Hand *self, GError **error);

void hand_begin_placing (Hand *self, const Document *fragment, GError **error);

/* These act on the fragment that is being placed, or else on the selection. */
void hand_rotate (Hand *self, int quarter_turns, GError **error);
void hand_mirror (Hand *self, GError **error);
void hand_nudge (Hand *self, int right, int down, GError **error);

/* How far the selection is being dragged. */
GridPoint hand_offset (const Hand *self);

/* From the press to the pointer. */
Area hand_band (const Hand *self);

/* The net that the tool puts on a pin, or NULL. */
const char *tool_supply (Tool tool);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Hand, hand_free)
