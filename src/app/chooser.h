/* Asking the user for a file. A window has one chooser at a time, and its handler is not called once it is gone. */
#pragma once

#include "app/session/contents.h"

#include <adwaita.h>

typedef struct {
  const char *title;
  const char *kind;            /* the filter's name */
  const char *const *suffixes; /* without their dots; ends with NULL */
} FileKind;

#define CAPTURE_SUFFIXES "sr", "dsl", "vcd", "csv", "tsv", "txt", "wav", "bin", "raw", "scp", "tr"

/* `file` is NULL if the user gave up. */
typedef void (*ChoiceHandler) (void *data, GFile *file);

void chooser_open (GtkWindow *parent, const FileKind *kind, ChoiceHandler handler, void *data);

/* The handler is called for each file. */
void chooser_open_several (GtkWindow *parent, const FileKind *kind, ChoiceHandler handler, void *data);
void chooser_open_folder (GtkWindow *parent, const char *title, ChoiceHandler handler, void *data);

/* Suggests a name and a folder that suit `contents`. The file is on this computer and has one of the suffixes, the
 * first unless the user typed another. If it exists, the user has agreed to replace it. */
void chooser_save (GtkWindow *parent, const FileKind *kind, const Contents *contents, ChoiceHandler handler,
                   void *data);

/* The same, suggesting `stem` in the folder of `source`, which may be NULL. */
void chooser_save_beside (GtkWindow *parent, const FileKind *kind, const char *source, const char *stem,
                          ChoiceHandler handler, void *data);

/* Whether the file has a path. If not, tells the user so under `heading`. */
bool chooser_check_local (GtkWindow *parent, GFile *file, const char *heading);
