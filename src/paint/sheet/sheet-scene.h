/* Paints a schematic that is being edited, with everything that lies over and under it. */
#pragma once

#include "paint/sheet/sheet-levels.h"
#include "schematic/edit/hand.h"

typedef struct {
  const Hand *hand;          /* with its editor's sheet and selection */
  bool pointing;             /* the hand's pointer is on the picture */
  SheetItem lit;             /* besides the selection */
  const GPtrArray *findings; /* RuleFinding; may be NULL */
  SheetLevels levels;
} SheetScene;

/* Fills the viewport, background included. */
void sheet_scene_paint (cairo_t *cr, const SheetScene *scene, const SheetViewport *viewport,
                        const Palette *palette);
