/* What `run` and `read` share: how to simulate, and how to show sectors and diagnostics. */
#pragma once

#include "cli/command.h"
#include "lab/run.h"

typedef struct {
  GStrv outputs;
  char *corner;
  char *memory;
  GStrv assignments;
} RunFlags;

#define RUN_FLAG_OPTIONS(flags)                                                                                    \
  { "set",                                                                                                         \
    0,                                                                                                             \
    0,                                                                                                             \
    G_OPTION_ARG_FILENAME_ARRAY,                                                                                   \
    &(flags).assignments,                                                                                          \
    N_ ("Change a part’s parameter; may be repeated"),                                                             \
    N_ ("ID.PARAM=VALUE") },                                                                                       \
    { "corner",                                                                                                    \
      0,                                                                                                           \
      0,                                                                                                           \
      G_OPTION_ARG_FILENAME,                                                                                       \
      &(flags).corner,                                                                                             \
      N_ ("Take the chips’ delays at their min, typ or max"),                                                      \
      N_ ("CORNER") },                                                                                             \
    { "out",                                                                                                       \
      0,                                                                                                           \
      0,                                                                                                           \
      G_OPTION_ARG_FILENAME_ARRAY,                                                                                 \
      &(flags).outputs,                                                                                            \
      N_ ("Write every net and probe to a .vcd file; may be repeated"),                                            \
      N_ ("FILE") },                                                                                               \
  {                                                                                                                \
    "memory", 0, 0, G_OPTION_ARG_FILENAME, &(flags).memory, N_ ("The most memory for traces, such as 500MB"),      \
      N_ ("SIZE")                                                                                                  \
  }

void run_flags_clear (RunFlags *self);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (RunFlags, run_flags_clear)

/* Finds what is wrong whatever the document. */
bool run_flags_check (const RunFlags *self, GError **error);

/* Changes the document as the flags ask, and makes a run whose outputs are known to be writable. */
Run *run_flags_prepare (const RunFlags *self, Document *document, RunOptions options, GError **error);
bool run_flags_export (const RunFlags *self, const Run *run, GError **error);

void add_address (JsonObject *object, SectorAddress address);
void add_sectors (JsonObject *root, const Recording *recording, const GPtrArray *sectors);
void add_diagnostics (JsonObject *root, const GPtrArray *diagnostics);
void print_sectors (const Recording *recording, const GPtrArray *sectors);
void print_diagnostics (const GPtrArray *diagnostics);
