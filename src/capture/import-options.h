/* What a user can say about how a capture is to be read. Each option has one name as a flag of the command line, as
 * a parameter of the capture part and as a row in the window, and is kept as it was typed. */
#pragma once

#include "signal/quantity.h"

typedef enum {
  /* For what a file does not say itself. */
  IMPORT_FORMAT,
  IMPORT_SAMPLE_RATE,
  IMPORT_CHANNEL_COUNT,
  IMPORT_SAMPLE_TYPE,
  IMPORT_TIME_UNIT,
  IMPORT_DECIMAL,
  IMPORT_TRACK,
  /* Changes to what was read. */
  IMPORT_THRESHOLD,
  IMPORT_HYSTERESIS,
  IMPORT_INVERT,
  IMPORT_CROP_FROM,
  IMPORT_CROP_TO,
  IMPORT_GLITCH,
  N_IMPORT_KEYS,
  FIRST_IMPORT_CHANGE = IMPORT_THRESHOLD,
} ImportKey;

typedef enum {
  CAPTURE_SR,
  CAPTURE_DSL,
  CAPTURE_VCD,
  CAPTURE_CSV,
  CAPTURE_WAV,
  CAPTURE_KRYOFLUX,
  CAPTURE_SCP,
  CAPTURE_TR,
  CAPTURE_RAW_LOGIC,
  CAPTURE_RAW_ANALOG,
  N_CAPTURE_FORMATS,
} CaptureFormat;

typedef enum { DECIMAL_POINT, DECIMAL_COMMA } DecimalMark;

/* Each ends with NULL. Sample types are named like "s16le", and time units from "s" to "fs". */
extern const char *const capture_format_names[], *const sample_type_names[], *const time_unit_names[];

typedef struct {
  const char *name;
  const char *value_name; /* these two are untranslated */
  const char *help;
  const char *const *choices; /* or NULL */
} ImportKeyInfo;

extern const ImportKeyInfo import_keys[N_IMPORT_KEYS];

/* A macro, so that the capture part's static table of parameters can be made from it too. */
/* clang-format off */
#define EACH_IMPORT_KEY(ROW) \
  ROW (IMPORT_FORMAT, "format", N_ ("KIND"), \
       N_ ("The kind of file, where its content does not tell: raw-logic or raw-analog"), capture_format_names) \
  ROW (IMPORT_SAMPLE_RATE, "sample-rate", N_ ("RATE"), N_ ("The rate that it was recorded at, such as 24MHz"), NULL) \
  ROW (IMPORT_CHANNEL_COUNT, "channel-count", N_ ("N"), N_ ("How many channels a raw file has"), NULL) \
  ROW (IMPORT_SAMPLE_TYPE, "sample-type", N_ ("TYPE"), \
       N_ ("A raw analog file’s numbers, such as u8, s16le or f32le"), sample_type_names) \
  ROW (IMPORT_TIME_UNIT, "time-unit", N_ ("UNIT"), \
       N_ ("The unit of the file’s times: s, ms, us, ns, ps or fs"), time_unit_names) \
  ROW (IMPORT_DECIMAL, "decimal", N_ ("MARK"), N_ ("A table’s decimal mark: point or comma"), decimal_names) \
  ROW (IMPORT_TRACK, "track", N_ ("C.H"), N_ ("One track of a flux file, as cylinder and head, such as 39.1"), NULL) \
  ROW (IMPORT_THRESHOLD, "threshold", N_ ("VOLTS"), \
       N_ ("Where analog channels switch, such as 1.4V or “CH1=1.4V; CH2=0V”"), NULL) \
  ROW (IMPORT_HYSTERESIS, "hysteresis", N_ ("VOLTS"), \
       N_ ("The band about the threshold that a signal must cross, given likewise"), NULL) \
  ROW (IMPORT_INVERT, "invert", N_ ("NAMES"), N_ ("Channels to invert, with semicolons between, or * for all"), NULL) \
  ROW (IMPORT_CROP_FROM, "crop-from", N_ ("TIME"), \
       N_ ("Leave out what comes before this, which becomes time 0"), NULL) \
  ROW (IMPORT_CROP_TO, "crop-to", N_ ("TIME"), N_ ("Leave out what comes after this"), NULL) \
  ROW (IMPORT_GLITCH, "glitch", N_ ("TIME"), N_ ("Remove pulses and gaps shorter than this, such as 10ns"), NULL)

/* clang-format on */

/* All zeros leaves everything to the file. An empty text counts as none. */
typedef struct {
  char *texts[N_IMPORT_KEYS];
} ImportOptions;

/* An error of this domain says that the file is ambiguous, and its code is the ImportKey that would settle it. Its
 * message stops short of how to give that, which each program adds in its own words. */
#define IMPORT_QUESTION (import_question_quark ())
#define ASK(error, key, ...) (g_set_error (error, IMPORT_QUESTION, key, __VA_ARGS__), false)

GQuark import_question_quark (void);

/* Blank text or NULL takes the option away. */
void import_options_set (ImportOptions *self, ImportKey key, const char *text);

/* `source` may be NULL. */
void import_options_copy (ImportOptions *self, const ImportOptions *source);
void import_options_clear (ImportOptions *self);
bool import_options_equal (const ImportOptions *a, const ImportOptions *b);

/* Whether any option from FIRST_IMPORT_CHANGE on is given. */
bool import_options_have_changes (const ImportOptions *self);

/* Copies only the options before FIRST_IMPORT_CHANGE. */
void import_options_copy_unchanged (ImportOptions *self, const ImportOptions *source);

/* Finds what is wrong with a text whatever the file. The error of all options starts with the faulty one's name. */
bool import_key_check (ImportKey key, const char *text, GError **error);
bool import_options_check (const ImportOptions *self, GError **error);

/* These are for options that have been checked. Where none was given, the results are NULL, -1 and `otherwise`. */
const char *import_options_text (const ImportOptions *self, ImportKey key);
int import_options_choice (const ImportOptions *self, ImportKey key);
double import_options_number (const ImportOptions *self, ImportKey key, double otherwise);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (ImportOptions, import_options_clear)
