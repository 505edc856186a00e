/* Something to look for in a recording: an edge, a pattern of levels, a value, bytes, a pulse or a problem. */
#pragma once

#include "sim/recording.h"

typedef enum {
  QUERY_EDGE, /* also any change of a bus or a probe */
  QUERY_RISE,
  QUERY_FALL,
  QUERY_PATTERN, /* RGATE=1 U1.mode=track PUMP>2.5V */
  QUERY_VALUE,
  QUERY_BYTES, /* in hexadecimal */
  QUERY_TEXT,
  QUERY_NARROWER, /* 30ns, or high 30ns */
  QUERY_WIDER,
  QUERY_PROBLEM,
} QueryKind;

/* How a typed value is read, where it is not in a base from 2 to 16. */
enum { QUERY_BASE_CHARACTER = 256 };

/* As the user put it, so that it can be asked of any run. */
typedef struct {
  QueryKind kind;
  GStrv signals; /* one name, or a bus's bits with the most significant first; may be empty */
  char *text;
  int base;
} Question;

/* `signals` holds Signals, and may be NULL. */
Question *question_new (QueryKind kind, const GPtrArray *signals, const char *text, int base);
Question *question_copy (const Question *self);
void question_free (Question *self);

bool query_kind_takes_signals (QueryKind kind);

typedef enum { RELATION_ANY, RELATION_EQUAL, RELATION_UNEQUAL, RELATION_BELOW, RELATION_ABOVE } Relation;

typedef struct {
  const Signal *signal;
  Relation relation;
  double value; /* a Level, for a logic signal */
} Term;

/* A question that has been understood for one recording. Immutable. */
typedef struct {
  QueryKind kind;
  Recording *recording;
  GArray *terms; /* Term */
  GByteArray *bytes;
  SimTime width;
} Query;

Query *query_new (const Question *question, Recording *recording, GError **error);
void query_free (Query *self);

/* By the name that a user typed, in any letter case where that leaves no doubt. */
const Signal *query_find_signal (const Recording *recording, const char *name, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Question, question_free)
G_DEFINE_AUTOPTR_CLEANUP_FUNC (Query, query_free)
