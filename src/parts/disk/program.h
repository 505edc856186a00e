/* What a sequencer has been told to do: its commands, and the bytes that they write. */
#pragma once

#include "parts/disk/track-params.h"

/* As on the WD1010, a search gives up after some revolutions. */
enum { PROGRAM_SEARCH_INDEXES = 3 };

/* A sequencer's parameters start with the track's, and go on with these. */
enum { PARAM_COMMANDS = N_TRACK_PARAMS, PARAM_SECTOR, PARAM_SECTOR_TEXT, N_PROGRAM_PARAMS };

#define PROGRAM_PARAMS(commands_help)                                                                              \
  TRACK_PARAMS (N_ ("A shipped layout’s name, or a layout file"), "wd"),                                           \
    [PARAM_COMMANDS] = { "commands", commands_help, PARAM_TEXT, .preset = "read" },                                \
    [PARAM_SECTOR] = { "sector", N_ ("The sector to write"), PARAM_INTEGER, UNIT_NONE, "1", 0, 65535 },            \
    [PARAM_SECTOR_TEXT] = { "text", N_ ("What to write there; zeros fill the rest"), PARAM_TEXT, .preset = "" }

typedef enum {
  COMMAND_FORMAT,
  COMMAND_WRITE,
  COMMAND_INDEX,
  COMMAND_READ,
  COMMAND_SCAN,
  COMMAND_SELECT,
  COMMAND_NONE
} Command;

typedef struct {
  Command command;
  int drive; /* to select */
} ProgramStep;

typedef struct {
  Layout *layout;
  GArray *steps;         /* the last is COMMAND_NONE */
  GArray *track, *field; /* TrackBytes to format and to write; NULL until they are made */
} Program;

/* Opens the layout. `config` keeps the program as its data. */
Program *program_open (PartConfig *config, const PartContext *context, GError **error);

/* Takes the commands up to `last`. */
bool program_parse (Program *self, const PartConfig *config, Command last, GError **error);
bool program_make_images (Program *self, const PartConfig *config, GError **error);
bool program_has (const Program *self, Command command);

static inline ProgramStep
program_step (const Program *self, guint index)
{
  return g_array_index (self->steps, ProgramStep, index);
}

/* Whether a good header is that of the sector to write. */
bool program_is_target (const Part *part, const Sector *sector);

/* Tells the run what a format, or else a write, is about to put on the medium. */
void program_report_writing (Part *part, bool formats);

/* These report what goes wrong with a command. The first is false if the sector must not be written. */
bool program_check_size (Part *part, int size);
void program_check_index (Part *part, int index_pin);
void program_report_no_target (Part *part);
void program_report_short_track (Part *part, int index_pin, guint bytes_written);
