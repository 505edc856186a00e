/* Packs samples into a sigrok session (.sr). libsigrok's own writer deletes the older file first, and rewrites the
 * whole archive for each packet. */
#pragma once

#include "base/error.h"

#include <stdio.h>

/* libsigrok's time to load grows with the square of the number of channels, and cannot be cancelled. */
enum { SESSION_MOST_CHANNELS = 4096 };

/* Of samples before they are packed. */
enum { SESSION_MOST_GIGABYTES = 16 };

/* Samples come in strands: the logic channels together, as sampler.h packs them, and then the floats of each analog
 * channel. */
enum { STRAND_LOGIC, STRAND_FIRST_ANALOG };

typedef struct {
  guint64 rate, count;
  const GPtrArray *logic_names, *analog_names;
  bool (*fill) (void *data, size_t strand, guint64 first, size_t count, void *samples, GError **error);
  void *data;
} SessionContent;

static inline size_t
session_unit_size (size_t n_logic)
{
  return (n_logic + 7) / 8;
}

/* A FileWriter that takes a SessionContent. */
bool session_file_write (FILE *stream, const void *data, GError **error);
