/* The schematics and captures that ship with the program. */
#pragma once

#include "schematic/document.h"

/* In the order to show them. */
GStrv examples_list (void);

/* Whether it is one of those about the analog read channel, which come last. */
bool examples_is_analog (const char *name);

/* The text is in English, and the document in the user's language. */
GBytes *examples_text (const char *name, GError **error);
Document *examples_open (const char *name, GError **error);

/* Puts the words of any shipped schematic into the user's language. It must be newly parsed, since copies share
 * their JSON values. */
void examples_translate (Document *shipped);

typedef struct {
  const char *name;
  const char *title; /* these two are untranslated */
  const char *description;
} SampleCapture;

/* Ends with a NULL name. */
extern const SampleCapture sample_captures[];

/* Unpacks a sample, since libsigrok reads only files, and gives its path. That is in the user's data folder and not
 * the cache, because saved boards refer to it. */
char *examples_unpack_capture (const SampleCapture *sample, GError **error);
