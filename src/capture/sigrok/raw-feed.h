/* Passes bare samples through libsigrok's input modules, into the capture. */
#pragma once

#include "capture/import.h"

typedef struct {
  size_t n_channels;
  const char *type;   /* one of sample_type_names; NULL for logic */
  size_t stored_size; /* bytes of a value in the file; the type's own, or fewer, which are then its high ones */
  bool has_offset;    /* the type is signed, but the file counts up from the most negative value */
  double rate;        /* 0 if the file states none */
  guint64 size;       /* of the samples, which start where the stream stands */
} RawLayout;

size_t raw_type_size (const char *type);

bool raw_feed (Import *import, FILE *stream, const RawLayout *layout, GError **error);
