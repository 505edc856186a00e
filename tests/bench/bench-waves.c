/* Times the painting of 32 waveform rows at 1920x1080, at every zoom. Prints names and values, for bench.py.
 *   bench-waves logic|mixed ENTRIES     ENTRIES is about how many edges and points the traces hold in all */
#include "paint/wave/wave-paint.h"

#include <stdio.h>
#include <time.h>

enum { WIDTH = 1920, HEIGHT = 1080, N_ROWS = 32, BUS_WIDTH = 8, N_BUSES = 3, N_PASSES = 5, N_PLACES = 3 };

enum { CELLS_PER_BYTE = 16, BYTES_PER_SECTOR = 600, SYNC_BYTES = 4, GAP_BYTES = 30 };

#define CELL NS (100)
#define BYTE (CELL * CELLS_PER_BYTE)
#define SECTOR (BYTE * BYTES_PER_SECTOR)
#define ZOOM_STEP 1.5

typedef struct {
  Recording *recording;
  WaveScene scene;
  GRand *random;
} Bench;

/* The next value of a probe, which also moves `*time` on to the entry after it. */
typedef double (*Source) (GRand *random, SimTime *time);

static const Signal *
add_signal (Bench *self, const char *name, TraceKind kind, const PartProbe *probe)
{
  g_autofree char *unique = g_strdup_printf ("U1.%s%u", name, recording_signals (self->recording)->len);

  recording_add_signal (self->recording, unique, trace_new (kind, probe != NULL ? probe->unit : UNIT_NONE, NULL),
                        probe);
  return recording_find (self->recording, unique);
}

/* Edges come from `least` to `most` steps apart. A line that `floats` is Z between its values. */
static const Signal *
add_logic (Bench *self, SimTime step, int least, int most, bool floats)
{
  const Signal *signal = add_signal (self, "net", TRACE_LOGIC, NULL);
  bool odd = false;

  for (SimTime time = 0; time < self->scene.duration;
       time += step * g_rand_int_range (self->random, least, most + 1)) {
    odd = !odd;
    trace_append_level (signal->trace, time,
                        !floats ? level_of (odd)
                        : odd   ? LEVEL_Z
                                : level_of (g_rand_boolean (self->random)));
  }
  return signal;
}

/* Clocks, MFM data, strobes, bursts and gates. */
static void
add_logic_rows (Bench *self)
{
  static const struct {
    SimTime step;
    int least, most;
  } kinds[] = { { CELL, 1, 1 }, { CELL, 2, 4 },     { 2 * CELL, 1, 8 }, { CELL / 2, 1, 1 },
                { CELL, 2, 4 }, { BYTE / 2, 1, 1 }, { BYTE, 1, 40 },    { SECTOR / 4, 1, 3 } };

  for (size_t i = 0; self->scene.rows->len < N_ROWS; i = (i + 1) % G_N_ELEMENTS (kinds))
    g_ptr_array_add (self->scene.rows, wave_row_new (add_logic (self, kinds[i].step, kinds[i].least, kinds[i].most,
                                                                self->scene.rows->len == N_ROWS - 2)));
}

static double
next_error (GRand *random, SimTime *time)
{
  *time += CELL * g_rand_int_range (random, 2, 5);
  return (g_rand_double (random) + g_rand_double (random) - 1) * 8e-9;
}

static double
next_shift (GRand *random, SimTime *time)
{
  *time += CELL * g_rand_int_range (random, 2, 5);
  return g_rand_int_range (random, -1, 2) * 12e-9;
}

static double
next_closing (GRand *random, SimTime *time)
{
  *time += BYTE;
  return g_rand_double_range (random, 49e-9, 51e-9);
}

static double
next_opening (GRand *random, SimTime *time)
{
  return -next_closing (random, time);
}

static double
next_volts (GRand *random, SimTime *time)
{
  *time += 4 * CELL;
  return 2 + sin ((double) *time / SECTOR) + g_rand_double (random) * 0.2;
}

static double
next_bit (GRand *random, SimTime *time)
{
  *time += CELL;
  return g_rand_boolean (random) + (*time / CELL % 2 == 0 ? ANNOTATION_CLOCK : 0);
}

static double
next_cell (GRand *random, SimTime *time)
{
  return fmod (next_bit (random, time), 2);
}

static double
next_byte (GRand *random, SimTime *time)
{
  *time += BYTE;
  return g_rand_int_range (random, 0, 256);
}

static double
next_state (GRand *random G_GNUC_UNUSED, SimTime *time)
{
  SimTime place = *time % SECTOR;

  *time += place == 0 ? GAP_BYTES * BYTE : place == GAP_BYTES * BYTE ? SYNC_BYTES * BYTE : SECTOR - place;
  return place == 0 ? 0 : place == GAP_BYTES * BYTE ? 1 : 2;
}

static void
add_probe_rows (Bench *self)
{
  static const char *const states[] = { "crystal", "acquire", "track", NULL };

  static const struct {
    PartProbe probe;
    Source source;
    bool shown;
  } probes[] = {
    { { "phase-error", "", TRACE_POINTS, UNIT_SECOND, NULL, ROLE_PHASE_ERROR }, next_error, true },
    { { "opens", "", TRACE_STEPS, UNIT_SECOND, NULL, ROLE_WINDOW_OPENS }, next_opening, false },
    { { "closes", "", TRACE_STEPS, UNIT_SECOND, NULL, ROLE_WINDOW_CLOSES }, next_closing, false },
    { { "mode", "", TRACE_STEPS, UNIT_NONE, states, ROLE_LOOP_MODE }, next_state, true },
    { { "precomp", "", TRACE_POINTS, UNIT_SECOND, NULL, ROLE_PRECOMP }, next_shift, true },
    { { "gain", "", TRACE_LINE, UNIT_NONE, NULL, ROLE_AGC_GAIN }, next_volts, true },
    { { "envelope", "", TRACE_LINE, UNIT_VOLT, NULL, ROLE_ENVELOPE }, next_volts, false },
    { { "filter", "", TRACE_LINE, UNIT_VOLT }, next_volts, true },
    { { "cells", "", TRACE_STEPS, UNIT_NONE, NULL, ROLE_CELLS }, next_cell, true },
    { { "bits", "", TRACE_STEPS, UNIT_NONE, NULL, ROLE_BITS }, next_bit, true },
    { { "bytes", "", TRACE_STEPS, UNIT_NONE, NULL, ROLE_BYTES }, next_byte, true },
    { { "fields", "", TRACE_STEPS, UNIT_NONE, states, ROLE_FIELDS }, next_state, true },
  };

  for (size_t i = 0; i < G_N_ELEMENTS (probes); i++) {
    const Signal *signal = add_signal (self, probes[i].probe.name, probes[i].probe.kind, &probes[i].probe);
    for (SimTime time = 0, next = 0; time < self->scene.duration; time = next)
      trace_append_value (signal->trace, time, probes[i].source (self->random, &next));
    if (probes[i].shown)
      g_ptr_array_add (self->scene.rows, wave_row_new (signal));
  }
}

static void
add_buses_and_sectors (Bench *self)
{
  for (int bus = 0; bus < N_BUSES; bus++) {
    g_autoptr (GPtrArray) bits = g_ptr_array_new ();
    while (bits->len < BUS_WIDTH)
      g_ptr_array_add (bits, (void *) add_logic (self, bus == 0 ? 2 * CELL : BYTE, 1, 3, false));
    g_ptr_array_add (self->scene.rows, wave_row_new_bus ("byte", bits));
  }
  self->scene.sectors = g_ptr_array_new_with_free_func (g_free);
  for (SimTime time = 0; time + SECTOR <= self->scene.duration; time += SECTOR) {
    Sector sector = { { 0, 0, (int) (time / SECTOR % 17) },
                      .time = time + GAP_BYTES * BYTE,
                      .data_time = time + 2 * GAP_BYTES * BYTE,
                      .end_time = time + SECTOR,
                      .header_ok = true };
    g_ptr_array_add (self->scene.sectors, g_memdup2 (&sector, sizeof sector));
  }
}

static Bench
bench_new (bool mixed, SimTime duration)
{
  Bench self = { recording_new (), .random = g_rand_new_with_seed (1) };

  self.scene = (WaveScene){ self.recording, wave_rows_new (), .recorded = duration, .duration = duration,
                            .selected = 1,  .width = WIDTH,   .height = HEIGHT };
  if (mixed) {
    add_probe_rows (&self);
    add_buses_and_sectors (&self);
  }
  add_logic_rows (&self);
  return self;
}

static void
bench_clear (Bench *self)
{
  g_ptr_array_unref (self->scene.rows);
  g_clear_pointer (&self->scene.sectors, g_ptr_array_unref);
  g_rand_free (self->random);
  recording_unref (self->recording);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Bench, bench_clear)

static double
count_entries (const Bench *self)
{
  const GPtrArray *signals = recording_signals (self->recording);
  size_t count = 0;

  for (guint i = 0; i < signals->len; i++)
    count += trace_length (((const Signal *) signals->pdata[i])->trace);
  return (double) count;
}

static double
thread_seconds (void)
{
  struct timespec now;

  clock_gettime (CLOCK_THREAD_CPUTIME_ID, &now);
  return (double) now.tv_sec + (double) now.tv_nsec * 1e-9;
}

/* The mean of frames at a few places, each of them new, so that the traces are not already in the cache. */
static double
time_zoom (Bench *self, cairo_surface_t *image, SimTime span)
{
  WaveScene *scene = &self->scene;
  double start = thread_seconds ();

  for (int i = 0; i < N_PLACES; i++) {
    scene->viewport =
      (WaveViewport){ (SimTime) (g_rand_double (self->random) * (double) (scene->duration - span)), span };
    scene->cursor = wave_viewport_time (scene->viewport, 0.3);
    scene->second_cursor = wave_viewport_time (scene->viewport, 0.6);
    wave_paint (image, scene, palette_get (false), "Sans");
  }
  return (thread_seconds () - start) / N_PLACES;
}

/* Each zoom counts at its best pass, which leaves out what other programs cost it. */
static void
report_worst_zoom (Bench *self)
{
  cairo_surface_t *image = cairo_image_surface_create (CAIRO_FORMAT_RGB24, WIDTH, HEIGHT);
  int n_zooms = 1 + (int) (log ((double) self->scene.duration / WAVE_SHORTEST_SPAN) / log (ZOOM_STEP)), worst = 0;
  g_autofree double *seconds = g_new0 (double, n_zooms);

  for (int pass = 0; pass < N_PASSES; pass++) {
    for (int zoom = 0; zoom < n_zooms; zoom++) {
      double taken = time_zoom (self, image, (SimTime) ((double) self->scene.duration / pow (ZOOM_STEP, zoom)));
      seconds[zoom] = pass == 0 ? taken : MIN (seconds[zoom], taken);
    }
  }
  for (int zoom = 0; zoom < n_zooms; zoom++) {
    g_debug ("%g s across: %.2f ms", time_to_seconds (self->scene.duration) / pow (ZOOM_STEP, zoom),
             seconds[zoom] * 1e3);
    worst = seconds[zoom] > seconds[worst] ? zoom : worst;
  }
  printf ("entries %.0f\nworst %g\nspan %g\n", count_entries (self), seconds[worst],
          time_to_seconds (self->scene.duration) / pow (ZOOM_STEP, worst));
  cairo_surface_destroy (image);
}

int
main (int argc, char **argv)
{
  double n_entries = argc == 3 ? g_ascii_strtod (argv[2], NULL) : 0;

  if (n_entries < 1e4 || (!g_str_equal (argv[1], "logic") && !g_str_equal (argv[1], "mixed"))) {
    fprintf (stderr, "Usage: bench-waves logic|mixed ENTRIES, with at least 1e4 entries\n");
    return 2;
  }

  bool mixed = g_str_equal (argv[1], "mixed");
  g_auto (Bench) sample = bench_new (mixed, SECTOR);
  g_auto (Bench) bench = bench_new (mixed, (SimTime) (n_entries / count_entries (&sample) * SECTOR));
  g_autofree int *edges = wave_layout_row_edges (&bench.scene);

  g_assert (wave_layout_rows_top (&bench.scene) + edges[N_ROWS] <= wave_layout_rows_bottom (&bench.scene));
  report_worst_zoom (&bench);
  return 0;
}
