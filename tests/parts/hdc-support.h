/* Shared by the HDC 1100 claim tests, which work at the pins and take their numbers from the data sheets.
 *
 * The chip under test is "U". A stream of bits is text, first bit first, so that a failure shows both streams.
 * Texts are interned, and never freed. */
#pragma once

#include "parts/registry.h"
#include "support/bench.h"

#define START US (2)                 /* of the first bit */
#define BIT NS (200)                 /* 5 MHz */
#define FASTEST_BIT INT64_C (190477) /* 5.25 MHz */
#define SLOW_BIT US (1)              /* longer than any two delays, so that each change has one possible cause */

/* Streams. */

static inline const char *
keep (char *text)
{
  g_autofree char *owned = text;
  return g_intern_string (owned);
}

#define JOIN(...) keep (g_strconcat (__VA_ARGS__, NULL))
#define TEXT(...) keep (g_strdup_printf (__VA_ARGS__))

static inline int
length (const char *bits)
{
  return (int) strlen (bits);
}

static inline const char *
slice (const char *bits, int first, int count)
{
  g_assert_cmpint (first + count, <=, length (bits));
  return keep (g_strndup (bits + first, (gsize) count));
}

static inline const char *
repeat (char level, int count)
{
  return keep (g_strnfill ((gsize) count, level));
}

static inline const char *
zeros (int count)
{
  return repeat ('0', count);
}

static inline const char *
binary (unsigned value, int width)
{
  char *bits = g_strnfill ((gsize) width, '0');

  for (int i = 0; i < width; i++)
    bits[i] = "01"[value >> (width - 1 - i) & 1];
  return keep (bits);
}

static inline const char *
hex (const char *digits)
{
  GString *bits = g_string_new (NULL);

  for (; *digits != '\0'; digits++)
    g_string_append (bits, binary ((unsigned) g_ascii_xdigit_value (*digits), 4));
  return keep (g_string_free (bits, FALSE));
}

static inline const char *
every_byte (void)
{
  GString *bits = g_string_new (NULL);

  for (unsigned value = 0; value < 256; value++)
    g_string_append (bits, binary (value, 8));
  return keep (g_string_free (bits, FALSE));
}

static inline const char *
random_bits (guint32 seed, int count)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (seed);
  char *bits = g_strnfill ((gsize) count, '0');

  for (int i = 0; i < count; i++)
    bits[i] = g_rand_boolean (random) ? '1' : '0';
  return keep (bits);
}

/* Inverts the bits that `mask`, laid over them from `first`, has a 1 for. */
static inline const char *
flip (const char *bits, int first, const char *mask)
{
  char *flipped = g_strdup (bits);

  g_assert_cmpint (first + length (mask), <=, length (bits));
  for (int i = 0; mask[i] != '\0'; i++)
    if (mask[i] == '1')
      flipped[first + i] = bits[first + i] == '1' ? '0' : '1';
  return keep (flipped);
}

static inline const char *
invert (const char *bits)
{
  return flip (bits, 0, repeat ('1', length (bits)));
}

/* Each bit's clock cell and then its data cell, as if zeros came before. */
static inline const char *
mfm_cells (const char *bits)
{
  GString *cells = g_string_new (NULL);

  for (int i = 0; bits[i] != '\0'; i++)
    g_string_append (cells, bits[i] == '1' ? "01" : i > 0 && bits[i - 1] == '1' ? "00" : "10");
  return keep (g_string_free (cells, FALSE));
}

/* Appends the CCITT-16 check word, found by long division. Presetting FFFF inverts the first 16 bits. */
static inline const char *
with_crc (const char *bits)
{
  static const char polynomial[] = "10001000000100001";
  g_autofree char *rest = g_strdup (flip (JOIN (bits, zeros (16)), 0, repeat ('1', 16)));
  int count = length (bits);

  for (int i = 0; i < count; i++)
    if (rest[i] == '1')
      for (int j = 0; j <= 16; j++)
        rest[i + j] = rest[i + j] == polynomial[j] ? '0' : '1';
  return JOIN (bits, rest + count);
}

/* Stimulus. */

/* Holds signals, separated by spaces, at a level from time 0. */
static inline void
hold (Bench *bench, const char *signals, Level level)
{
  g_auto (GStrv) names = g_strsplit (signals, " ", -1);

  for (char **name = names; *name != NULL; name++)
    bench_set (bench, *name, 0, level);
}

static inline Bench *
chip_bench (const char *type, Corner corner, const char *low_pins, const char *high_pins)
{
  Bench *bench = bench_new ();

  bench_corner (bench, corner);
  bench_part (bench, "U", type, NULL);
  hold (bench, low_pins, LEVEL_LOW);
  hold (bench, high_pins, LEVEL_HIGH);
  return bench;
}

static inline void
send_bits (Bench *bench, const char *signal, SimTime start, SimTime period, const char *bits)
{
  for (int i = 0; bits[i] != '\0'; i++)
    bench_set (bench, signal, start + i * period, level_of (bits[i] == '1'));
}

/* `count` cycles, each of which starts with half a period at `level`. */
static inline void
send_clock (Bench *bench, const char *signal, SimTime start, SimTime period, int count, Level level)
{
  for (int i = 0; i < count; i++)
    bench_pulse (bench, signal, start + i * period, period / 2, level);
}

/* Runs until well after the last stimulus of any test. An idle circuit costs nothing. */
static inline void
run (Bench *bench)
{
  bench_run (bench, MS (100));
}

/* The same, for stimulus that is within every limit. */
static inline void
run_cleanly (Bench *bench)
{
  run (bench);
  g_assert_cmpuint (bench_reports (bench, NULL), ==, 0);
}

/* Observation. */

static inline const char *
sample (Bench *bench, const char *signal, SimTime first, SimTime period, int count)
{
  const Trace *trace = bench_trace (bench, signal);
  char *levels = g_strnfill ((gsize) count, '?');

  for (int i = 0; i < count; i++)
    levels[i] = level_to_char (trace_level_at (trace, first + i * period));
  return keep (levels);
}

/* Of signals separated by spaces, such as "01z". */
static inline const char *
levels_at (Bench *bench, const char *signals, SimTime time)
{
  g_auto (GStrv) names = g_strsplit (signals, " ", -1);
  GString *levels = g_string_new (NULL);

  for (char **name = names; *name != NULL; name++)
    g_string_append_c (levels, level_to_char (bench_level (bench, *name, time)));
  return keep (g_string_free (levels, FALSE));
}

/* The levels from `from` to `to`, with a "~" for a signal that changes in between. */
static inline const char *
levels_over (Bench *bench, const char *signals, SimTime from, SimTime to)
{
  g_auto (GStrv) names = g_strsplit (signals, " ", -1);
  char *levels = g_strdup (levels_at (bench, signals, from));

  for (int i = 0; names[i] != NULL; i++) {
    const Trace *trace = bench_trace (bench, names[i]);
    if (trace_count_until (trace, to) != trace_count_until (trace, from))
      levels[i] = '~';
  }
  return keep (levels);
}

#define assert_levels(bench, signals, time, expected)                                                              \
  g_assert_cmpstr (levels_at (bench, signals, time), ==, expected)
#define assert_steady(bench, signals, from, to, expected)                                                          \
  g_assert_cmpstr (levels_over (bench, signals, from, to), ==, expected)

static inline int
count_edges (Bench *bench, const char *signal, Level level)
{
  return (int) bench_edges (bench, signal, level, 0, TIME_LONGEST)->len;
}

static inline SimTime
delay_to (Bench *bench, const char *signal, Level level, SimTime cause)
{
  return bench_next (bench, signal, level, cause) - cause;
}

/* For a delay that has only a maximum printed: the slowest chip takes just that, and the others less. */
#define assert_delay(bench, corner, signal, level, cause, most)                                                    \
  assert_between (delay_to (bench, signal, level, cause), (corner) == CORNER_MAX ? (most) : 1,                     \
                  (corner) == CORNER_MAX ? (most) : (most) -1)

/* For a delay with a minimum too. */
#define assert_delay_range(bench, corner, signal, level, cause, least, most)                                       \
  assert_between (delay_to (bench, signal, level, cause),                                                          \
                  (corner) == CORNER_MAX ? (most) : (least) + ((corner) == CORNER_TYP),                            \
                  (corner) == CORNER_MIN ? (least) : (most) - ((corner) == CORNER_TYP))

/* The outputs of an HDC 1100-01, D07 first. */
static inline const char *
byte_pins (const char *id)
{
  return TEXT ("%s.D07 %s.D06 %s.D05 %s.D04 %s.D03 %s.D02 %s.D01 %s.D00", id, id, id, id, id, id, id, id);
}

static inline const char *
sample_bytes (Bench *bench, const char *id, SimTime first, SimTime bit, int count)
{
  GString *bits = g_string_new (NULL);

  for (int i = 0; i < count; i++)
    g_string_append (bits, levels_at (bench, byte_pins (id), first + i * bit * 8));
  return keep (g_string_free (bits, FALSE));
}

/* Adds an enabled HDC 1100-01, "BYTES". It is out of step until its /ST falls at `start`. */
static inline void
add_byte_reader (Bench *bench, const char *data, const char *clock, SimTime start)
{
  bench_part (bench, "BYTES", "hdc1100-01", NULL);
  bench_net (bench, "data", JOIN (data, " BYTES.NRZ"));
  bench_net (bench, "clock", JOIN (clock, " BYTES.CLK"));
  hold (bench, "BYTES.EN BYTES./BCLR BYTES./ST", LEVEL_HIGH);
  bench_set (bench, "BYTES./ST", start, LEVEL_LOW);
}

/* Limits: each is silent when just met, and reported against its pin when missed by 1 ns. */

typedef Bench *(*BenchMaker) (Corner corner);

static inline void
assert_verdict (Bench *bench, DiagnosticKind kind, const char *pin, bool broken)
{
  g_test_message ("%s limit of %s, %s", diagnostic_kind_names[kind], pin, broken ? "broken" : "met");
  run (bench);
  g_assert_cmpint (bench_report (bench, kind, pin) != NULL, ==, broken);
  g_assert_cmpuint (bench_reports (bench, NULL), ==, broken ? bench_reports (bench, pin) : 0);
}

static inline void
assert_rate_limit (BenchMaker make, Corner corner, const char *pin)
{
  for (int miss = 0; miss <= 1; miss++) {
    g_autoptr (Bench) bench = make (corner);
    bench_clock (bench, pin, START, PS_PER_SECOND / 5.25e6 - (double) NS (miss), 20);
    assert_verdict (bench, DIAGNOSTIC_RATE, pin, miss);
  }
}

static inline void
assert_width_limit (BenchMaker make, Corner corner, const char *pin, Level level, SimTime least)
{
  for (int miss = 0; miss <= 1; miss++) {
    g_autoptr (Bench) bench = make (corner);
    hold (bench, pin, level_not (level));
    bench_pulse (bench, pin, START, least - NS (miss), level);
    assert_verdict (bench, DIAGNOSTIC_WIDTH, pin, miss);
  }
}

/* For data that rises and data that falls, around the edge that takes `clock` to `edge`. */
static inline void
assert_setup_and_hold (BenchMaker make, Corner corner, const char *data, const char *clock, Level edge,
                       SimTime setup, SimTime hold_time)
{
  for (int i = 0; i < 8; i++) {
    g_autoptr (Bench) bench = make (corner);
    int miss = i & 1;
    bool rises = (i & 2) != 0, after = (i & 4) != 0;
    hold (bench, clock, level_not (edge));
    hold (bench, data, level_of (!rises));
    bench_set (bench, clock, START, edge);
    bench_set (bench, data, after ? START + hold_time - NS (miss) : START - setup + NS (miss), level_of (rises));
    assert_verdict (bench, after ? DIAGNOSTIC_HOLD : DIAGNOSTIC_SETUP, data, miss);
  }
}

/* The test program. */

typedef struct {
  const char *path;
  void (*check) (Corner corner);
} Claim;

typedef struct {
  const char *type;
  const char *pins; /* from 1 to 20: "<" marks an input, "^" its pull-up, ">" an output and "=" a three-state one */
  const Claim *claims;
  size_t n_claims;
} DataSheet;

static inline void
test_pins (const void *data)
{
  static const char *const marks[PIN_NC + 1] = {
    [PIN_IN] = "<", [PIN_OUT] = ">", [PIN_TRISTATE] = "=", [PIN_SUPPLY] = "", [PIN_NC] = ""
  };
  const DataSheet *sheet = data;
  const PartType *type = part_type_find (sheet->type, NULL);
  const char *by_number[21] = { NULL };

  g_assert_cmpuint (type->n_pins, ==, 20);
  for (const PartPin *pin = type->pins; pin < type->pins + type->n_pins; pin++) {
    assert_between (pin->number, 1, 20);
    g_assert_nonnull (marks[pin->kind]);
    by_number[pin->number - 1] = JOIN (marks[pin->kind], (pin->flags & PIN_PULL_UP) != 0 ? "^" : "", pin->name);
  }
  g_assert_cmpstr (keep (g_strjoinv (" ", (char **) by_number)), ==, sheet->pins);
}

static inline void
test_at_each_corner (const void *claim)
{
  for (Corner corner = CORNER_MIN; corner <= CORNER_MAX; corner++) {
    g_test_message ("at the %s corner", corner_names[corner]);
    ((const Claim *) claim)->check (corner);
  }
}

static inline int
test_data_sheet (int argc, char **argv, const DataSheet *sheet)
{
  test_init (&argc, &argv);
  g_test_add_data_func (JOIN ("/", sheet->type, "/pins-match-the-package"), sheet, test_pins);
  for (size_t i = 0; i < sheet->n_claims; i++)
    g_test_add_data_func (sheet->claims[i].path, &sheet->claims[i], test_at_each_corner);
  return g_test_run ();
}
