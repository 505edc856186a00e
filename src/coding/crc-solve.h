/* Finds the cyclic check of fields that are alike in form. */
#pragma once

#include "coding/crc.h"

#include <stdbool.h>

enum { CRC_MOST_FIELDS = 48 };

typedef struct {
  GPtrArray *fields;        /* GByteArrays, up to CRC_MOST_FIELDS; they may run on past the check, or be damaged */
  size_t shortest, longest; /* the lengths to try, the check included */
  size_t telling;           /* fields that agree in this many bytes count as copies */
  size_t usual_body;        /* a length before the check that is likely on other grounds, or 0 */
  bool body_is_announced;   /* it wins over a shorter one that fits a lone payload as well */
  int most_skipped;         /* bytes at the start that the check may leave out */
  int implied;              /* a byte that it may cover before the first, or -1 */
  Crc hint;                 /* a polynomial to try as if it were listed; its width is 0 for none */
  bool lists_only;
  bool counts; /* the fields differ in little but a counter */
} CrcPuzzle;

typedef enum { CRC_LISTED, CRC_HINTED, CRC_COMPUTED } CrcOrigin;

typedef struct {
  Crc crc;
  size_t length; /* the check included */
  int skipped;
  bool covers_implied;
  CrcOrigin origin;
  bool has_rivals; /* the fields have more in common than this polynomial */
  bool usual_preset;
  guint64 holding; /* a bit for each field that passes */
  guint64 used;    /* a bit for each field that the polynomial or the preset was computed from */
  int n_different; /* of those that pass */
  int evidence;    /* bits of check that agree, and that nothing was fitted to */
} CrcSolution;

/* False unless a third of the fields pass, with evidence that chance cannot explain. */
bool crc_solve (const CrcPuzzle *puzzle, CrcSolution *solution);

/* How many of the fields are no copy of an earlier one. */
int crc_count_different (const CrcPuzzle *puzzle);
