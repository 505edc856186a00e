/* What `run`, `read` and `plot` share: how to simulate, and what to write of it. */
#pragma once

#include "cli/command.h"
#include "lab/run.h"

typedef struct {
  GStrv outputs;
  char *corner;
  char *memory;
  GStrv assignments;
  GStrv signals;
  char *from, *to;
  char *rate;
  bool draws; /* the outputs are pictures */
} RunFlags;

/* The command words the help for --out and --signal. */
#define RUN_FLAG_OPTIONS(flags, out_help, signal_help)                                                             \
  LIST_OPTION ("set", (flags).assignments, N_ ("Change a part’s parameter; may be repeated"),                      \
               N_ ("ID.PARAM=VALUE")),                                                                             \
    TEXT_OPTION ("corner", (flags).corner, N_ ("Take the chips’ delays at their min, typ or max"), N_ ("CORNER")), \
    LIST_OPTION ("out", (flags).outputs, out_help, N_ ("FILE")),                                                   \
    LIST_OPTION ("signal", (flags).signals, signal_help, N_ ("NAME")),                                             \
    TEXT_OPTION ("from", (flags).from, N_ ("Where --out starts, such as 1.5ms"), N_ ("TIME")),                     \
    TEXT_OPTION ("to", (flags).to, N_ ("Where --out ends"), N_ ("TIME")),                                          \
    TEXT_OPTION ("memory", (flags).memory, N_ ("The most memory for traces, such as 500MB"), N_ ("SIZE"))

#define OUT_RATE_OPTION(text)                                                                                      \
  TEXT_OPTION ("out-rate", (text), N_ ("The sample rate of a .sr that is written, such as 100MHz"), N_ ("RATE"))

#define RUN_FLAG_EXPORT_OPTIONS(flags)                                                                             \
  RUN_FLAG_OPTIONS (flags, N_ ("Write the nets and probes to a .vcd, .csv or .sr file; may be repeated"),          \
                    N_ ("Write only this net or probe; may be repeated")),                                         \
    OUT_RATE_OPTION ((flags).rate)

void run_flags_clear (RunFlags *self);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (RunFlags, run_flags_clear)

/* Finds what is wrong whatever the document. */
bool run_flags_check (const RunFlags *self, GError **error);

/* Applies the values of --set and --corner, which may be NULL. */
bool run_flags_adjust (Document *document, GStrv assignments, const char *corner, GError **error);

/* Changes the document as the flags ask, and makes a run whose outputs are known to be writable. */
Run *run_flags_prepare (const RunFlags *self, Document *document, RunOptions options, GError **error);

/* --from and --to, within a run that lasts `duration`. */
bool run_flags_range (const RunFlags *self, SimTime duration, SimTime *from, SimTime *to, GError **error);

/* The Signals that --signal names, in its order; none if it was not given. */
GPtrArray *run_flags_signals (const RunFlags *self, const Recording *recording, GError **error);

bool run_flags_export (const RunFlags *self, const Run *run, GError **error);

/* The value of --out-rate, which may be NULL, for these files, which may be too. */
bool run_flags_parse_rate (const char *text, GStrv outputs, guint64 *rate, GError **error);

/* The value of --for, which may be NULL. */
bool run_flags_parse_duration (const char *text, SimTime *duration, GError **error);
