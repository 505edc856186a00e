/* The turning track and its head, which every drive has. A drive starts its pins, parameters and timers with these.
 */
#pragma once

#include "parts/disk/surface.h"
#include "parts/disk/track-params.h"

enum { PIN_WGATE, PIN_WDATA, PIN_RDATA, PIN_INDEX, N_MEDIUM_PINS };

enum { TIMER_PULSE, TIMER_INDEX, N_MEDIUM_TIMERS };

enum {
  PARAM_TRACK_TEXT = N_TRACK_PARAMS,
  PARAM_RPM,
  PARAM_SPEED_ERROR,
  PARAM_JITTER,
  PARAM_PW50,
  PARAM_PULSE_WIDTH,
  PARAM_FIRST_INDEX,
  PARAM_DEFECTS,
  PARAM_SEED,
  PARAM_WOBBLE,
  PARAM_WOBBLE_FREQUENCY,
  PARAM_SHIFT,
  PARAM_SHIFT_AT,
  PARAM_SHIFT_PULSES,
  PARAM_SHIFT_EVERY,
  N_MEDIUM_PARAMS
};

#define MEDIUM_PARAMS(rpm, jitter, pw50, pulse_width)                                                              \
  TRACK_PARAMS (N_ ("The layout that the track starts with; empty for a blank track"), ""),                        \
    [PARAM_TRACK_TEXT] = { "text", N_ ("What the sectors start with, in order of number"), PARAM_TEXT,             \
                           .preset = "" },                                                                         \
    [PARAM_RPM] = { "rpm",                                                                                         \
                    N_ ("Spindle speed. A faster one gives a shorter track, and a quicker run."),                  \
                    PARAM_QUANTITY,                                                                                \
                    UNIT_RPM,                                                                                      \
                    rpm,                                                                                           \
                    200,                                                                                           \
                    1e6 },                                                                                         \
    [PARAM_SPEED_ERROR] = { "speed-error",                                                                         \
                            N_ ("How much faster the disk turns when read than when written"),                     \
                            PARAM_QUANTITY,                                                                        \
                            UNIT_PERCENT,                                                                          \
                            "0%",                                                                                  \
                            -0.5,                                                                                  \
                            0.5 },                                                                                 \
    [PARAM_JITTER] = { "jitter",                                                                                   \
                       N_ ("Random shift of each read pulse, as a standard deviation"),                            \
                       PARAM_QUANTITY,                                                                             \
                       UNIT_SECOND,                                                                                \
                       jitter,                                                                                     \
                       0,                                                                                          \
                       1e-5 },                                                                                     \
    [PARAM_PW50] = { "pw50",                                                                                       \
                     N_ ("Width of a lone head pulse at half its height. Wider pulses shift their neighbours "     \
                         "more; 0 "                                                                                \
                         "for no peak shift."),                                                                    \
                     PARAM_QUANTITY,                                                                               \
                     UNIT_SECOND,                                                                                  \
                     pw50,                                                                                         \
                     0,                                                                                            \
                     1e-4 },                                                                                       \
    [PARAM_PULSE_WIDTH] = { "pulse-width",                                                                         \
                            N_ ("Width of the pulses on RDATA"),                                                   \
                            PARAM_QUANTITY,                                                                        \
                            UNIT_SECOND,                                                                           \
                            pulse_width,                                                                           \
                            1e-9,                                                                                  \
                            1e-5 },                                                                                \
    [PARAM_FIRST_INDEX] = { "first-index",                                                                         \
                            N_ ("When the index first passes"),                                                    \
                            PARAM_QUANTITY,                                                                        \
                            UNIT_SECOND,                                                                           \
                            "10us",                                                                                \
                            1e-12,                                                                                 \
                            1 },                                                                                   \
    [PARAM_DEFECTS] = { "defects",                                                                                 \
                        N_ ("Flaws, each with its time from the index and its length: dropout 1ms 2us; weak 3ms "  \
                            "10us; extra 5ms"),                                                                    \
                        PARAM_TEXT, .preset = "" },                                                                \
    [PARAM_SEED] = { "seed", N_ ("Chooses the noise"), PARAM_INTEGER, UNIT_NONE, "1", 0, G_MAXUINT32 },            \
    [PARAM_WOBBLE] = { "wobble",                                                                                   \
                       N_ ("The peak of a sine wave of jitter on the read pulses"),                                \
                       PARAM_QUANTITY,                                                                             \
                       UNIT_SECOND,                                                                                \
                       "0s",                                                                                       \
                       0,                                                                                          \
                       1e-4 },                                                                                     \
    [PARAM_WOBBLE_FREQUENCY] = { "wobble-frequency",                                                               \
                                 N_ ("Of that sine wave"),                                                         \
                                 PARAM_QUANTITY,                                                                   \
                                 UNIT_HERTZ,                                                                       \
                                 "50kHz",                                                                          \
                                 1,                                                                                \
                                 1e8 },                                                                            \
    [PARAM_SHIFT] = { "shift",                                                                                     \
                      N_ ("How much later some pulses are read; negative for earlier"),                            \
                      PARAM_QUANTITY,                                                                              \
                      UNIT_SECOND,                                                                                 \
                      "0s",                                                                                        \
                      -1e-5,                                                                                       \
                      1e-5 },                                                                                      \
    [PARAM_SHIFT_AT] = { "shift-at",                                                                               \
                         N_ ("Where those pulses begin, as a time from the index"),                                \
                         PARAM_QUANTITY,                                                                           \
                         UNIT_SECOND,                                                                              \
                         "200us",                                                                                  \
                         0,                                                                                        \
                         1 },                                                                                      \
    [PARAM_SHIFT_PULSES] = { "shift-pulses",                                                                       \
                             N_ (                                                                                  \
                               "How many they are. One tries the window’s edge, and many make a step in phase."),  \
                             PARAM_INTEGER,                                                                        \
                             UNIT_NONE,                                                                            \
                             "1",                                                                                  \
                             1,                                                                                    \
                             1e9 },                                                                                \
    [PARAM_SHIFT_EVERY] = {                                                                                        \
      "shift-every", N_ ("How far apart they are, in pulses"), PARAM_INTEGER, UNIT_NONE, "1", 1, 1e6               \
    }

typedef enum { HEAD_IDLE, HEAD_READING, HEAD_WRITING } HeadMode;

typedef struct {
  Surface surface;
  GRand *noise;
  double speed;
  SimTime since;
  double position; /* at `since`, from the last index */
  guint next;      /* reversal to read */
  int laps_ahead;  /* of the last index, that it lies */
  HeadMode mode;
  SimTime write_from;
  GArray *written;
  bool connected; /* RDATA and INDEX are driven */
  SimTime index_width, index_ends;
} Medium;

/* Keeps the part's data. `bit_rate` is that of the track it starts with, or 0 for the layout's. */
bool medium_configure (PartConfig *config, const PartContext *context, double bit_rate, GError **error);

/* If connected, it starts reading. */
void medium_start (Part *part, Medium *self, SimTime longest_index, bool connected);

/* For a part whose state starts with its Medium. */
void medium_clear (void *state);

/* Whether WGATE asks for a write. While it is unknown, which is reported, that is what the head is doing. */
bool medium_gate_is_open (Part *part, const Medium *self, const PartEvent *event);

/* RDATA and INDEX float while it is not connected, and then the head must be idle. */
void medium_on_event (Part *part, Medium *self, const PartEvent *event, bool connected, HeadMode mode);
