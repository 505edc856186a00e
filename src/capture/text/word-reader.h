/* Streams a text file of any size as words between white space. Takes UTF-8, UTF-16 with a byte order mark, and
 * any kind of line end. */
#pragma once

#include "capture/text/text-source.h"

typedef struct WordReader WordReader;

typedef struct {
  const char *text; /* ends with a NUL, and is valid until the next word is read */
  size_t length;    /* 0 at the end of the file */
} Word;

/* The stream is borrowed. */
WordReader *word_reader_new (const Import *import, FILE *stream, GError **error);
void word_reader_free (WordReader *self);

bool word_reader_next (WordReader *self, Word *word, GError **error);

/* The line of the last word, from 1. */
guint64 word_reader_line (const WordReader *self);

/* Whether the file ends in a word that has been read, with no line end after it, as a cut file usually does. */
bool word_reader_ended_abruptly (const WordReader *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (WordReader, word_reader_free)
