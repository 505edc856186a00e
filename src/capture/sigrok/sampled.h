/* The readers of evenly sampled files. libsigrok is never initialised for these, and so never looks for hardware.
 */
#pragma once

#include "capture/import.h"

bool sigrok_recognise (const FileHead *head);
bool sigrok_read (Import *import, FILE *stream, GError **error);

bool dsl_recognise (const FileHead *head);
bool dsl_read (Import *import, FILE *stream, GError **error);

bool wav_recognise (const FileHead *head);
bool wav_read (Import *import, FILE *stream, GError **error);

bool raw_logic_read (Import *import, FILE *stream, GError **error);
bool raw_analog_read (Import *import, FILE *stream, GError **error);

/* For those readers: sets the capture's rate and duration, for `count` samples. The user's rate wins over `stated`,
 * which is 0 if the file has none. */
bool sampled_set_length (Import *import, double stated, guint64 count, GError **error);

/* Adds a channel in volts, or a logic one. The trace belongs to the capture. */
Trace *sampled_add_channel (Import *import, const char *name, TraceKind kind);

/* Appends `count` samples of `n_traces` interleaved channels, from sample `*done` on, which it advances. False once
 * the budget is spent. */
bool sampled_append (Import *import, Trace *const *traces, size_t n_traces, const float *values, size_t count,
                     guint64 *done);
