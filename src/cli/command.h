/* What the subcommands share: their form, option parsing and JSON output. */
#pragma once

#include "base/i18n.h"
#include "base/json-file.h"
#include "capture/import-options.h"

typedef enum { EXIT_DONE, EXIT_FELL_SHORT, EXIT_UNUSABLE } ExitStatus;

typedef struct Command Command;

/* `arguments` starts with the subcommand's name. With EXIT_UNUSABLE, the error is set. */
typedef ExitStatus (*CommandFunc) (const Command *command, GStrv *arguments, GError **error);

struct Command {
  const char *name;
  const char *operand; /* a word for each, in brackets if it may be left out; a last “...” takes any more */
  const char *summary;
  CommandFunc run;
  bool reads_captures; /* and so takes the import options */
};

extern const Command run_command, read_command, info_command, render_command, plot_command, parts_command,
  examples_command, lesson_command, convert_command, compare_command, acquire_command, encode_command,
  sweep_command;

typedef struct {
  const char *operand;   /* the first; NULL if it was left out */
  char *const *operands; /* ends with NULL */
  const ImportOptions *import;
  gboolean json;
} Call;

/* As file names, since GLib passes only those on as they are in any locale. */
#define TEXT_OPTION(name, place, help, value_name)                                                                 \
  {                                                                                                                \
    name, 0, 0, G_OPTION_ARG_FILENAME, &(place), help, value_name                                                  \
  }
#define LIST_OPTION(name, place, help, value_name)                                                                 \
  {                                                                                                                \
    name, 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &(place), help, value_name                                            \
  }

/* With its other name, --threads. */
#define JOBS_OPTIONS(text, help)                                                                                   \
  TEXT_OPTION ("jobs", text, help, N_ ("COUNT")),                                                                  \
  {                                                                                                                \
    "threads", 0, G_OPTION_FLAG_HIDDEN, G_OPTION_ARG_FILENAME, &(text)                                             \
  }

/* Parses `options` and --json. */
bool command_parse (const Command *self, const GOptionEntry *options, GStrv *arguments, Call *call, GError **error);

/* Ends an IMPORT_QUESTION with the flag that answers it. */
void command_name_flag (GError **error);

/* The value of --jobs, which may be NULL and then gives 0. */
bool command_parse_jobs (const char *text, guint *count, GError **error);

/* The value of a picture's --scale, which may be NULL. */
bool command_parse_scale (const char *text, double *scale, GError **error);

enum { LEAST_WIDTH = 300, LEAST_HEIGHT = 200, LONGEST_SIDE = 16000 };

/* The same for its --size. What is not given is left alone. */
bool command_parse_size (const char *text, int *across, int *down, GError **error);

/* These put the object on one line, and release it. */
char *format_json (JsonObject *object);
void print_json (JsonObject *object);

/* These make an empty array or object inside another, which owns it. */
JsonArray *add_array (JsonObject *parent, const char *key);
JsonObject *append_object (JsonArray *parent);

/* Lists the strings under a key. */
void add_texts (JsonObject *object, const char *key, const GPtrArray *texts);

/* Lists the paths, which may be NULL, under "files". */
void add_files (JsonObject *object, GStrv paths);

/* These make the text UTF-8, which a file's name need not be. set_text() gives null for NULL. */
void set_text (JsonObject *object, const char *key, const char *text);
void append_text (JsonArray *parent, const char *text);
