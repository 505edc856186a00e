#include "support/am9581-rig.h"

const Recorded usual_rates[] = { { FM_FLOPPY, US (4) }, { MFM_FLOPPY, US (2) }, { HARD_DISK, NS (200) } };

const Mark table_1_marks[] = {
  [FM_INDEX] = { FM_FLOPPY, 0, 0xF77A, 1 },   [FM_ID] = { FM_FLOPPY, 1, 0xF57E, 1 },
  [FM_DATA] = { FM_FLOPPY, 2, 0xF56F, 1 },    [FM_DELETED] = { FM_FLOPPY, 3, 0xF56A, 1 },
  [MFM_INDEX] = { MFM_FLOPPY, 0, 0x5224, 3 }, [MFM_A1] = { MFM_FLOPPY, 2, 0x4489, 3 },
  [HARD_A1] = { HARD_DISK, 0, 0x4489, 1 },
};

const Mark *
id_mark (Medium medium)
{
  return &table_1_marks[medium == FM_FLOPPY ? FM_ID : medium == MFM_FLOPPY ? MFM_A1 : HARD_A1];
}

/* The board. */

static void
join (Bench *bench, const char *net, const char *id, const char *pin)
{
  g_autofree char *name = g_strconcat (id, ".", pin, NULL);

  bench_net (bench, net, name);
}

/* A resistor to VCC or a capacitor to ground. */
static void
hang (Bench *bench, const char *chip, const char *pin, const char *name, const char *value)
{
  g_autofree char *id = g_strconcat (chip, name, NULL), *net = g_strconcat (chip, "_", pin, NULL);
  bool is_resistor = name[0] == 'R';

  bench_part (bench, id, is_resistor ? "resistor" : "capacitor", value, NULL);
  join (bench, net, id, "1");
  join (bench, is_resistor ? "VCC" : "GND", id, "2");
  if (!g_str_equal (name, "CX"))
    join (bench, net, chip, pin);
}

static void
add_reference (Bench *bench, const char *chip, Recorded recorded, DdsFlags flags)
{
  static const int cycles_per_bit[] = { [FM_FLOPPY] = 32, [MFM_FLOPPY] = 16, [HARD_DISK] = 1, [RLL_DISK] = 2 };
  g_autofree char *id = g_strconcat (chip, "Y", NULL);
  g_autofree char *x1 = g_strconcat (chip, "_X1", NULL), *x2 = g_strconcat (chip, "_X2", NULL);
  bool is_crystal = (flags & (DDS_CLOCKED | DDS_OWN_CLOCK)) == 0;

  join (bench, x1, chip, "X1");
  join (bench, is_crystal ? x2 : "GND", chip, "X2");
  if (flags & DDS_OWN_CLOCK)
    return;
  bench_part (bench, id, is_crystal ? "crystal" : "clock", NULL);
  bench_param (bench, id, "frequency", "%.0fHz",
               cycles_per_bit[recorded.medium] * PS_PER_SECOND / (double) recorded.bit);
  join (bench, x1, id, is_crystal ? "1" : "OUT");
  if (is_crystal)
    join (bench, x2, id, "2");
}

void
dds_add_chip (Bench *bench, const char *id, Recorded recorded, DdsFlags flags)
{
  g_auto (GStrv) shared = g_strsplit ("RD_REFCLK PCEN_SD /DREADY FLTOUT DS1 DS0 HDLD /SELEN SEEKCOMP WTDATA RDDATA "
                                      "FDDAM AMF AMC WG FAM0 FAM1 F_H RG",
                                      " ", -1);
  g_auto (GStrv) own = g_strsplit ("/READY /SEEKCOMP /FAULT /DACK0 /DACK1 /DACK2 /DACK3 READ_DATA", " ", -1);

  bench_part (bench, id, "am9581", NULL);
  for (char **pin = shared; *pin != NULL; pin++)
    join (bench, *pin, id, *pin);
  join (bench, flags & DDS_LOOPED ? "RD_REFCLK" : "WTCLK", id, "WTCLK");
  join (bench, "TEST_MODE", id, "TEST_MODE");
  for (char **pin = own; *pin != NULL; pin++) {
    g_autofree char *signal = g_strconcat (id, ".", *pin, NULL);
    bench_set (bench, signal, 0, level_of (**pin == '/'));
  }
  add_reference (bench, id, recorded, flags);
  hang (bench, id, "CFIL", "CF", "value=10nF");
  g_autofree char *filter = g_strconcat (id, "CF", NULL);
  bench_param (bench, filter, "initial", "2.5V");
  hang (bench, id, "HDLDDLY", "RX", "value=45.45k");
  hang (bench, id, "HDLDDLY", "CX", "value=100nF");
  hang (bench, id, "PCDLY1", "R1", "value=5k");
  hang (bench, id, "PCDLY2", "R2", "value=10k");
}

Bench *
dds_board (Recorded recorded, DdsFlags flags)
{
  static const char *const low[] = { "DS0", "DS1", "HDLD", "WTDATA", "AMC", "WG", "RG", "TEST_MODE" };
  Bench *bench = bench_new ();

  dds_add_chip (bench, "U", recorded, flags);
  for (size_t i = 0; i < G_N_ELEMENTS (low); i++)
    bench_set (bench, low[i], 0, LEVEL_LOW);
  if (!(flags & DDS_LOOPED))
    bench_set (bench, "WTCLK", 0, LEVEL_LOW);
  bench_set (bench, "F_H", 0, level_of (recorded.medium <= MFM_FLOPPY));
  bench_set (bench, "PCEN_SD", 0, level_of (recorded.medium == FM_FLOPPY));
  dds_set_fam (bench, 0, recorded.medium == RLL_DISK ? 2 : id_mark (recorded.medium)->fam);
  bench_set (bench, "/SELEN", 0, LEVEL_HIGH);
  if (!(flags & DDS_DESELECTED))
    bench_set (bench, "/SELEN", SELECTED_AT, LEVEL_LOW);
  return bench;
}

void
dds_set_fam (Bench *bench, SimTime time, int fam)
{
  bench_set (bench, "FAM0", time, level_of (fam & 1));
  bench_set (bench, "FAM1", time, level_of (fam & 2));
}

void
dds_select (Bench *bench, SimTime time, int drive)
{
  bench_set (bench, "DS0", time - NS (100), level_of (drive & 1));
  bench_set (bench, "DS1", time - NS (100), level_of (drive & 2));
  bench_set (bench, "/SELEN", time, LEVEL_LOW);
}

/* Encoders. */

void
bits_add_bytes (GString *bits, guint8 byte, int count)
{
  for (int i = 0; i < 8 * count; i++)
    g_string_append_c (bits, byte & (0x80 >> i % 8) ? '1' : '0');
}

GString *
bits_random (guint32 seed, int bytes)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (seed);
  GString *bits = g_string_new (NULL);

  for (int i = 0; i < bytes; i++)
    bits_add_bytes (bits, (guint8) g_rand_int (random), 1);
  return bits;
}

/* Bits left over after the last whole word are dropped. */
static void
add_rll_2_7 (GString *cells, const char *bits)
{
  static const char *const words[][2] = {
    { "10", "0100" },    { "11", "1000" },       { "000", "000100" },    { "010", "100100" },
    { "011", "001000" }, { "0010", "00100100" }, { "0011", "00001000" },
  };

  for (size_t i = 0; i < G_N_ELEMENTS (words);)
    if (strncmp (bits, words[i][0], strlen (words[i][0])) == 0) {
      g_string_append (cells, words[i][1]);
      bits += strlen (words[i][0]);
      i = 0;
    } else
      i++;
}

void
cells_add_bits (GString *cells, Medium medium, const char *bits)
{
  if (medium == RLL_DISK) {
    add_rll_2_7 (cells, bits);
    return;
  }
  for (; *bits != '\0'; bits++) {
    bool after_one = cells->len > 0 && cells->str[cells->len - 1] == '1';
    g_string_append_c (cells, medium == FM_FLOPPY || (*bits == '0' && !after_one) ? '1' : '0');
    g_string_append_c (cells, *bits);
  }
}

void
cells_add_bytes (GString *cells, Medium medium, guint8 byte, int count)
{
  g_autoptr (GString) bits = g_string_new (NULL);

  bits_add_bytes (bits, byte, count);
  cells_add_bits (cells, medium, bits->str);
}

void
cells_add_words (GString *cells, guint16 word, int count)
{
  for (int i = 0; i < count; i++) {
    bits_add_bytes (cells, (guint8) (word >> 8), 1);
    bits_add_bytes (cells, (guint8) word, 1);
  }
}

void
cells_add_start (GString *cells, const Mark *mark)
{
  cells_add_bytes (cells, mark->medium, 0, 6);
  cells_add_words (cells, mark->cells, mark->bytes);
}

GString *
cells_of_field (const Mark *mark, const char *bits)
{
  GString *cells = g_string_new (NULL);

  cells_add_start (cells, mark);
  cells_add_bits (cells, mark->medium, bits);
  cells_add_bytes (cells, mark->medium, 0x4E, 2);
  return cells;
}

/* Reading. */

GArray *
pulses_of (const GString *cells, Recorded recorded, SimTime start, double fast)
{
  GArray *pulses = g_array_new (FALSE, FALSE, sizeof (SimTime));

  for (size_t i = 0; i < cells->len; i++)
    if (cells->str[i] == '1') {
      SimTime time = start + llround ((double) i * (double) recorded.bit / 2 / (1 + fast));
      g_array_append_val (pulses, time);
    }
  return pulses;
}

void
dds_send (Bench *bench, Recorded recorded, const GArray *pulses)
{
  for (guint i = 0; i < pulses->len; i++)
    bench_pulse (bench, "U.READ_DATA", time_at (pulses, i), recorded.bit / 5, LEVEL_HIGH);
}

void
dds_read (Bench *bench, Recorded recorded, const GArray *pulses)
{
  bench_set (bench, "RG", READY_AT, LEVEL_HIGH);
  bench_set (bench, "AMC", READY_AT, LEVEL_HIGH);
  dds_send (bench, recorded, pulses);
  bench_run (bench, last_time (pulses) + recorded.bit);
}

void
dds_read_cells (Bench *bench, Recorded recorded, const GString *cells)
{
  g_autoptr (GArray) pulses = pulses_of (cells, recorded, READY_AT + 2 * recorded.bit, 0);

  dds_read (bench, recorded, pulses);
}

GString *
dds_sample (Bench *bench, const char *clock, SimTime from)
{
  const GArray *rises = bench_edges (bench, clock, LEVEL_HIGH, from, TIME_LONGEST);
  const Trace *data = bench_trace (bench, "RDDATA");
  GString *bits = g_string_new (NULL);

  for (guint i = 0; i < rises->len; i++)
    g_string_append_c (bits, level_to_char (trace_level_at (data, time_at (rises, i))));
  return bits;
}

bool
dds_gave (Bench *bench, const char *bits)
{
  SimTime found = bench_next (bench, "AMF", LEVEL_HIGH, 0);

  if (found == TIME_NEVER)
    return false;
  g_autoptr (GString) given = dds_sample (bench, "RD_REFCLK", found);
  return g_str_has_prefix (given->str, bits);
}

/* Writing. */

SimTime
dds_offer (Bench *bench, Recorded recorded, SimTime first_rise, const char *script)
{
  SimTime time = first_rise - recorded.bit / 2;

  bench_set (bench, "WG", time, LEVEL_HIGH);
  for (int i = 0; script[i] != '\0'; i++, time += recorded.bit) {
    bench_set (bench, "WTDATA", time, level_of (script[i] == 'M' ? i % 3 == 0 : script[i] == '1'));
    bench_set (bench, "AMC", time, level_of (script[i] == 'M'));
  }
  bench_set (bench, "WG", time, LEVEL_LOW);
  return time + 10 * recorded.bit;
}

const GArray *
dds_write (Bench *bench, Recorded recorded, SimTime first_rise, const char *script)
{
  SimTime end = dds_offer (bench, recorded, first_rise, script);

  bench_clock (bench, "WTCLK", first_rise - 2 * recorded.bit, (double) recorded.bit, (int) strlen (script) + 12);
  bench_run (bench, end);
  return bench_edges (bench, "U.WRITE_DATA", LEVEL_HIGH, 0, end);
}

void
script_add_mark (GString *script, const Mark *mark)
{
  for (int i = 0; i < mark->bytes; i++)
    g_string_append (script, "MMMMMMMM");
}

void
assert_pulses_are (const GArray *pulses, Recorded recorded, const GString *cells)
{
  g_autoptr (GArray) wanted = pulses_of (cells, recorded, 0, 0);

  for (guint i = 0; i < MIN (pulses->len, wanted->len); i++)
    assert_near (time_at (pulses, i) - time_at (pulses, 0), time_at (wanted, i) - time_at (wanted, 0), 1000);
  g_assert_cmpuint (pulses->len, ==, wanted->len);
}

/* Measurements. */

guint
rises_between (Bench *bench, const char *signal, SimTime from, SimTime to)
{
  return bench_edges (bench, signal, LEVEL_HIGH, from, to)->len;
}

double
period_between (Bench *bench, const char *signal, SimTime from, SimTime to)
{
  const GArray *rises = bench_edges (bench, signal, LEVEL_HIGH, from, to);

  g_assert_cmpuint (rises->len, >, 1);
  return (double) (last_time (rises) - time_at (rises, 0)) / (rises->len - 1);
}

void
assert_steady (Bench *bench, const char *signal, Level level, SimTime from, SimTime to)
{
  const Trace *trace = bench_trace (bench, signal);

  if (trace_level_at (trace, from) != level || trace_count_until (trace, from) != trace_count_until (trace, to))
    g_error ("%s is not %c from %" G_GINT64_FORMAT " to %" G_GINT64_FORMAT " ps: %.400s", signal,
             level_to_char (level), from, to, bench_changes (bench, signal));
}
