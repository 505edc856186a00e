/* Judges a drawn sheet as a reader would: by what lies where, and by brute force. */
#pragma once

#include "schematic/drawing/sheet.h"

/* From JSON in single quotes, with paths relative to the scratch folder. These abort on an error. */
Document *drawing_parse (const char *single_quoted);
Sheet *drawing_of (const Document *document);

/* A line for each place where the picture disagrees with the nets, or a wire goes through a symbol. */
char *drawing_find_lies (const Sheet *sheet);

/* A line for each text or label that touches other text, a wire or a symbol. */
char *drawing_find_overlaps (const Sheet *sheet);

/* A line for each net whose stored route was not used. */
char *drawing_find_redrawn (const Sheet *sheet);

#define assert_finds_nothing(finder, sheet)                                                                        \
  G_STMT_START                                                                                                     \
  {                                                                                                                \
    g_autofree char *findings = finder (sheet);                                                                    \
    g_assert_cmpstr (findings, ==, "");                                                                            \
  }                                                                                                                \
  G_STMT_END
