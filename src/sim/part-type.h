/* The static description of a kind of part. Symbols, the file format, `parts` and the manual all derive from it. */
#pragma once

#include "capture/capture-cache.h"
#include "signal/trace.h"

typedef struct Part Part;
typedef struct PartConfig PartConfig;

typedef enum {
  PIN_IN,
  PIN_OUT,
  PIN_TRISTATE,
  PIN_ANALOG_IN,
  PIN_ANALOG_OUT,
  PIN_PASSIVE,   /* of a resistor or capacitor */
  PIN_RESONATOR, /* joins a chip to its crystal or tank; carries logic levels, if anything */
  PIN_SUPPLY,
  PIN_NC,
} PinKind;

typedef enum {
  PIN_PULL_UP = 1 << 0,   /* pulls its whole net up */
  PIN_OPEN_LOW = 1 << 1,  /* reads low, not X, while nothing drives it */
  PIN_OPEN_HIGH = 1 << 2, /* likewise, high */
  PIN_CLOCK = 1 << 3,     /* drawn with a clock mark */
  PIN_SAMPLED = 1 << 4,   /* its changes do not wake the part */
  PIN_RISE_ONLY = 1 << 5, /* only a rising edge wakes the part */
  PIN_FALL_ONLY = 1 << 6,
  PIN_ALSO_DRIVES = 1 << 7,     /* an input or a resonator pin that the part can drive */
  PIN_READ_PULSES = 1 << 8,     /* a separator's input from the drive, timed by its rising edges */
  PIN_RECOVERED_CLOCK = 1 << 9, /* a separator's clock, with an edge for each window */
  PIN_STREAM_IN = 1 << 10,      /* an analog input that is read in samples; see stream.h */
  PIN_STREAM_OUT = 1 << 11,
  PIN_STREAM_PAIRED = 1 << 12,  /* only ever the opposite of the stream pin before it, or taken from that */
  PIN_STREAM_IF_READ = 1 << 13, /* a PIN_STREAM_OUT only where it reaches a PIN_STREAM_IN */
  PIN_FILTER_IN = 1 << 14,      /* these begin the pairs between which a filter's response is measured */
  PIN_FILTER_OUT = 1 << 15,
  PIN_SENSES_VOLTS = 1 << 16, /* a logic input that can also watch an analog net, for thresholds of its own */
} PinFlags;

/* Inputs must be among a part's first 64 pins, since an event names them in a mask. */
typedef struct {
  const char *name; /* a leading slash is an overbar */
  int number;       /* 0 for none */
  PinKind kind;
  const char *help;
  PinFlags flags;
} PartPin;

/* PARAM_LAYOUT is the name of a shipped track layout, or else a path. */
typedef enum { PARAM_QUANTITY, PARAM_INTEGER, PARAM_CHOICE, PARAM_TEXT, PARAM_PATH, PARAM_LAYOUT } ParamKind;

typedef struct {
  const char *name;
  const char *help;
  ParamKind kind;
  Unit unit;
  const char *preset; /* as a user would type it; NULL if it must be given */
  double min, max;
  const char *const *choices; /* ends with NULL */
  bool is_rare;               /* one line of text, which the inspector lists only once it is given */
} PartParam;

typedef enum { CORNER_MIN, CORNER_TYP, CORNER_MAX } Corner;

extern const char *const corner_names[];

typedef struct {
  const char *name;
  SimTime min, typ, max;
} PartTiming;

/* For a sheet that prints only a maximum: typ is 70% of it and min 40%. */
#define TIMING_UP_TO(max) (max) * 4 / 10, (max) *7 / 10, (max)
#define TIMING_BETWEEN(min, max) (min), ((min) + (max)) / 2, (max)

typedef enum {
  DIAGNOSTIC_SETUP,
  DIAGNOSTIC_HOLD,
  DIAGNOSTIC_WIDTH,
  DIAGNOSTIC_RATE,
  DIAGNOSTIC_CONTENTION,
  DIAGNOSTIC_FORBIDDEN,
  DIAGNOSTIC_OSCILLATION,
  DIAGNOSTIC_UNKNOWN, /* X where a level is needed */
  DIAGNOSTIC_WIRING,  /* an external part is missing */
  DIAGNOSTIC_LIMIT,   /* the memory budget */
  DIAGNOSTIC_CAPTURE, /* a warning from a capture file */
} DiagnosticKind;

typedef enum { EDGE_RISE = 1, EDGE_FALL = 2, EDGE_ANY = 3 } Edge;

/* The least time from an edge on one input to an edge on another or the same. The kernel checks it, so both pins
 * must wake the part on those edges. */
typedef struct {
  DiagnosticKind kind;
  int from_pin;
  Edge from_edge;
  int to_pin;
  Edge to_edge;
  SimTime least;
} PartLimit;

#define LIMIT_SETUP(data, clock, edge, time)                                                                       \
  {                                                                                                                \
    DIAGNOSTIC_SETUP, data, EDGE_ANY, clock, edge, time                                                            \
  }
#define LIMIT_HOLD(data, clock, edge, time)                                                                        \
  {                                                                                                                \
    DIAGNOSTIC_HOLD, clock, edge, data, EDGE_ANY, time                                                             \
  }
#define LIMIT_LOW(pin, time)                                                                                       \
  {                                                                                                                \
    DIAGNOSTIC_WIDTH, pin, EDGE_FALL, pin, EDGE_RISE, time                                                         \
  }
#define LIMIT_HIGH(pin, time)                                                                                      \
  {                                                                                                                \
    DIAGNOSTIC_WIDTH, pin, EDGE_RISE, pin, EDGE_FALL, time                                                         \
  }
#define LIMIT_RATE(pin, edge, hertz)                                                                               \
  {                                                                                                                \
    DIAGNOSTIC_RATE, pin, edge, pin, edge, (SimTime) (PS_PER_SECOND / (hertz))                                     \
  }

/* What a probe means, for the plots and measurements that take several of one part's probes together. */
typedef enum {
  ROLE_NONE,
  ROLE_PHASE_ERROR,   /* points: how much later than the loop expects each pulse comes */
  ROLE_WINDOW_OPENS,  /* steps: the phase error at which a pulse leaves its window early; below zero */
  ROLE_WINDOW_CLOSES, /* steps: likewise late; above zero */
  ROLE_WINDOW_MARGIN, /* points: from each read pulse to the nearer edge of its window */
  ROLE_LOOP_MODE,     /* states, of which the last is tracking data and the one before it acquiring */
  ROLE_PRECOMP,       /* points: how much later than nominal each pulse is written */
  ROLE_AGC_GAIN,
  ROLE_ENVELOPE,  /* the peak volts of the signal that the AGC levels */
  ROLE_QUALIFIED, /* the signal whose peaks a pulse detector judges */
  ROLE_THRESHOLD, /* how far from zero, either way, such a peak must reach */

  /* Annotations, in the order in which they stack. They are steps: each entry starts a span, even where it repeats
   * the value before it, and ANNOTATION_GAP starts a stretch with none. */
  ROLE_CELLS,  /* 1 for a window with a pulse, and otherwise 0 */
  ROLE_BITS,   /* 0 or 1, plus ANNOTATION_CLOCK for a clock bit */
  ROLE_BYTES,  /* 0 to 255, plus ANNOTATION_MARK for one that breaks the code's rules */
  ROLE_FIELDS, /* states, which are the FieldParts */
} ProbeRole;

enum { ANNOTATION_GAP = -1, ANNOTATION_CLOCK = 2, ANNOTATION_MARK = 256 };

typedef struct {
  const char *name;
  const char *help;
  TraceKind kind;
  Unit unit;
  const char *const *states; /* of a probe whose values are 0, 1, 2…: their names, ending with NULL */
  ProbeRole role;
} PartProbe;

typedef enum {
  SHAPE_BOX,
  SHAPE_BUFFER,
  SHAPE_AND,
  SHAPE_OR,
  SHAPE_XOR,
  SHAPE_RESISTOR,
  SHAPE_CAPACITOR,
  SHAPE_CRYSTAL,
  SHAPE_SOURCE,
} SymbolShape;

/* Each side lists pin names, from the top or the left, with "." for a gap. With no side given, inputs go left and
 * outputs right. Supply and unconnected pins are not drawn. */
typedef struct {
  SymbolShape shape;
  bool inverts;       /* a gate's bubble */
  const char *label;  /* such as "WD10C20"; without it, the type's title */
  const char *values; /* names of the parameters to show beside it */
  const char *left, *right, *top, *bottom;
} PartSymbol;

typedef enum { GROUP_CHIPS, GROUP_DISK, GROUP_SOURCES, GROUP_LOGIC, GROUP_ANALOG } PartGroup;

/* The solver reads a passive part's value from its first parameter, and a capacitor's initial volts from its
 * second. */
typedef enum { PASSIVE_NONE, PASSIVE_RESISTOR, PASSIVE_CAPACITOR } Passive;

/* Everything that happened to a part at one instant. Bit n of a mask stands for pin or timer n. */
typedef struct {
  SimTime time;
  guint64 changed; /* at time 0, every pin, so that a part evaluates its inputs */
  guint64 rose;    /* only changes between 0 and 1 are edges */
  guint64 fell;
  guint64 crossed; /* analog pins that reached the level given to part_watch() */
  guint64 timers;
} PartEvent;

enum { PRIMITIVE_INPUTS = 4, MOST_PRIMITIVES_OF_PART = 2 };

/* No input is Z. */
typedef Level (*PrimitiveLogic) (const Level *inputs, int n_inputs);

/* An output that follows a function of a row of pins, after a fixed delay. If it is clocked, it has one input,
 * which is stored at each rising edge and counts as low until the first. */
typedef struct {
  int output;
  PrimitiveLogic logic;
  SimTime delay;
  int first_input, n_inputs;
  bool is_clocked;
  int clock;
} PartPrimitive;

/* Where a part finds the files that its parameters name. */
typedef struct {
  const char *folder;
  CaptureCache *captures;    /* may be NULL */
  GCancellable *cancellable; /* may be NULL */
} PartContext;

typedef struct {
  const char *id;
  const char *title;
  const char *help; /* what is modelled, assumed and left out */
  PartGroup group;
  PartSymbol symbol;
  Passive passive;
  const char *optional; /* sections that may be left wholly unwired: pin names, with "; " between sections */

  const PartPin *pins;
  size_t n_pins;
  const PartParam *params;
  size_t n_params;
  const PartTiming *timings;
  size_t n_timings;
  const PartLimit *limits;
  size_t n_limits;
  const PartProbe *probes;
  size_t n_probes;
  size_t n_timers;
  size_t state_size; /* starts zeroed */

  /* All but on_event are optional; a passive part needs none. */

  /* Checks the parameters together, loads the files that they name, and works out the pins. */
  bool (*configure) (PartConfig *config, const PartContext *context, GError **error);
  /* For pins with looser names than the usual rules allow; gives -1 on failure. */
  int (*find_pin) (const PartConfig *config, const char *name, GError **error);
  /* Sets the first output levels, with part_preset(), and starts timers. Inputs cannot be read yet. */
  void (*start) (Part *part, void *state);
  void (*on_event) (Part *part, void *state, const PartEvent *event);
  /* If primitives do all that on_event would, as the part is wired, describes them and gives their number;
   * otherwise 0. The kernel may then run them in its place, which is several times as fast. Called before `start`.
   */
  size_t (*describe_primitives) (const Part *part, PartPrimitive *primitives);
  /* Gives the samples of a PIN_STREAM_OUT pin when they are asked for; see stream.h. */
  void (*produce) (Part *part, void *state, int pin, gint64 first, int count, float *volts);
  /* The run has ended: report what is unfinished. */
  void (*finish) (Part *part, void *state);
  void (*clear) (void *state);
} PartType;

/* PART_TABLE (pins) fills in .pins and .n_pins from an array of that name. */
#define PART_TABLE(table) .table = table, .n_##table = G_N_ELEMENTS (table)
#define PART_TABLE_AS(field, table) .field = table, .n_##field = G_N_ELEMENTS (table)
