/* The declarations of a value change dump: its time scale, scopes and variables. */
#pragma once

#include "capture/import.h"
#include "capture/text/word-reader.h"

/* The standard's reals are steps with no unit. A comment of ours, such as “$comment analog line V $end”, says
 * otherwise of the variable that follows it. */
#define VCD_ANALOG_NOTE "analog"
extern const char *const vcd_shape_names[TRACE_POINTS + 1];

typedef enum { VCD_LOGIC, VCD_REAL, VCD_UNSUPPORTED } VcdKind;

/* What one identifier stands for, under however many names. */
typedef struct {
  VcdKind kind;
  size_t width;
  Trace **traces; /* one for each bit, most significant first */

  /* The value at the instant being read, which is stored only when time moves on. */
  double value;
  bool is_pending;
  guint8 levels[];
} VcdVariable;

typedef struct {
  guint64 tick_fs;
  double sample_rate; /* where the times count samples, which `tick_fs` would round; otherwise 0 */
  GPtrArray *variables;
  GHashTable *by_identifier;
  VcdVariable **by_short_identifier;
} VcdHeader;

/* Reads up to the end of $enddefinitions, and adds the channels. */
VcdHeader *vcd_header_read (Import *import, WordReader *words, GError **error);
void vcd_header_free (VcdHeader *self);

/* Nearly every identifier has one or two characters, and these are found without hashing. */
static inline size_t
vcd_short_index (const char *identifier)
{
  return (size_t) (guchar) identifier[1] << 8 | (guchar) identifier[0];
}

static inline VcdVariable *
vcd_header_find (const VcdHeader *self, Word identifier)
{
  if (identifier.length == 1 || identifier.length == 2)
    return self->by_short_identifier[vcd_short_index (identifier.text)];
  return g_hash_table_lookup (self->by_identifier, identifier.text);
}

/* A word that must be there: the end of the file is an error. */
bool vcd_expect_word (WordReader *words, Word *word, GError **error);
bool vcd_skip_to_end (WordReader *words, GError **error);
bool vcd_fail_cut (GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (VcdHeader, vcd_header_free)
