/* Text on a sheet. Its room is worked out from a table and not from a font, so that pins fall on the same points
 * on every machine; the painter makes the letters fit. */
#pragma once

#include "schematic/drawing/geometry.h"

typedef enum {
  LETTERING_ID,
  LETTERING_TYPE,
  LETTERING_VALUE,
  LETTERING_PIN,
  LETTERING_NUMBER,
  LETTERING_NET,
  LETTERING_HEADING,
  LETTERING_NOTE,
  N_LETTERING_STYLES,
} LetteringStyle;

typedef enum { ALIGN_START, ALIGN_MIDDLE, ALIGN_END } Alignment;

/* One line. */
typedef struct {
  char *text;
  LetteringStyle style;
  Area area;
  Alignment alignment; /* where the letters go if they need less room */
  bool upright;        /* read from the bottom up */
  bool overbar;
} Lettering;

double lettering_size (LetteringStyle style);
bool lettering_is_bold (LetteringStyle style);
double lettering_width (const char *text, LetteringStyle style);

/* Level text with the middle of its start, middle or end at a point. In the names of pins and nets, a leading slash
 * becomes an overbar. */
Lettering lettering_new (const char *text, LetteringStyle style, double x, double y, Alignment alignment);

/* Text that begins `gap` ahead of a point and runs on in that direction. */
Lettering lettering_ahead (const char *text, LetteringStyle style, GridPoint point, Heading heading, double gap);

void lettering_clear (Lettering *self);

/* An array that clears its Letterings, and the area around them all. */
GArray *lettering_array_new (void);
Area lettering_array_area (const GArray *letterings);

/* On one line, with an ellipsis for the middle of a text of over `most` characters. */
char *lettering_shorten (const char *text, int most);

/* Adds the text as lines of at most `width`, from a top left corner down. Gives the y below them. */
double lettering_wrap (GArray *letterings, const char *text, LetteringStyle style, double x, double y,
                       double width);
