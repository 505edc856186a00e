#include "capture/capture-support.h"

#define FILE_OF(bytes) scratch_file ("samples", bytes, sizeof (bytes) - 1)

/* At 1 GHz. Each argument is a string of little-endian bytes. */
#define FORMAT(coding, channels, sample_size, bits)                                                                \
  coding channels "\0\0\xca\x9a\x3b\0\0\0\0" sample_size "\0" bits "\0"
#define RIFF "RIFF\0\0\0\0WAVE"
#define PCM(channels, sample_size, bits) "fmt \x10\0\0\0" FORMAT ("\1\0", channels, sample_size, bits)
#define MONO_16 PCM ("\1", "\2", "\x10")
#define EXTENSIBLE(coding, sample_size, bits)                                                                      \
  "fmt \x28\0\0\0" FORMAT ("\xfe\xff", "\1", sample_size, bits) "\x16\0\0\0\0\0\0\0" coding                        \
                                                                "\0\0\0\0\0\x10\0\x80\0\0\xaa\0\x38\x9b\x71"
#define HALVES "\0\x40\0\xc0"
#define CASE(bytes, ...)                                                                                           \
  {                                                                                                                \
    bytes, sizeof (bytes) - 1, __VA_ARGS__                                                                         \
  }

static void
test_raw_files_ask_what_they_need (void)
{
  g_autofree char *path = FILE_OF ("\0\1\2\3");

  assert_asks (path, "format=raw-logic", IMPORT_CHANNEL_COUNT, "how many");
  assert_asks (path, "format=raw-logic channel-count=8", IMPORT_SAMPLE_RATE, "sample rate");
  assert_asks (path, "format=raw-analog channel-count=1 sample-rate=1k", IMPORT_SAMPLE_TYPE, "s16le");
}

static void
test_raw_logic_is_read (void)
{
  g_autofree char *path = FILE_OF ("\0\0\1\2\1\0\7");
  g_autoptr (Capture) capture = import_file (path, "format=raw-logic channel-count=10 sample-rate=1GHz");

  g_assert_cmpuint (capture->channels->len, ==, 10);
  assert_channel (capture, "D0", "0@0 1@1000");
  assert_channel (capture, "D9", "0@0 1@1000 0@2000");
  g_assert_cmpint (capture->duration, ==, 3000);
  assert_one_warning (capture, "incomplete");
}

static void
test_every_sample_type_is_read (void)
{
  static const struct {
    const char *bytes;
    size_t size;
    const char *type, *expected;
  } cases[] = {
    CASE ("\0\xff", "u8", "-0.5@0 0.5@1000"),
    CASE ("\x40\x80", "s8", "0.5@0 -1@1000"),
    CASE ("\0\xc0", "u16le", "0.250011@0"),
    CASE ("\xc0\0", "u16be", "0.250011@0"),
    CASE ("\0\xc0", "s16le", "-0.5@0"),
    CASE ("\xc0\0", "s16be", "-0.5@0"),
    CASE ("\0\0\0\xc0", "u32le", "0.25@0"),
    CASE ("\xc0\0\0\0", "u32be", "0.25@0"),
    CASE ("\0\0\0\xc0", "s32le", "-0.5@0"),
    CASE ("\xc0\0\0\0", "s32be", "-0.5@0"),
    CASE ("\0\0\x60\xc0", "f32le", "-3.5@0"),
    CASE ("\xc0\x60\0\0", "f32be", "-3.5@0"),
    CASE ("\0\0\0\0\0\0\x0c\xc0", "f64le", "-3.5@0"),
    CASE ("\xc0\x0c\0\0\0\0\0\0", "f64be", "-3.5@0"),
  };

  g_assert_cmpuint (G_N_ELEMENTS (cases), ==, g_strv_length ((char **) sample_type_names));
  for (size_t i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_autofree char *path = scratch_file ("samples", cases[i].bytes, (gssize) cases[i].size);
    g_autofree char *options =
      g_strconcat ("format=raw-analog channel-count=1 sample-rate=1GHz sample-type=", cases[i].type, NULL);
    g_autoptr (Capture) capture = import_file (path, options);
    assert_channel (capture, "CH1", cases[i].expected);
  }
}

static void
test_every_shape_of_wav_is_read (void)
{
  static const struct {
    const char *bytes;
    size_t size;
    const char *warning;
  } cases[] = {
    CASE (RIFF MONO_16 "data\4\0\0\0" HALVES),
    CASE (RIFF PCM ("\1", "\1", "\x08") "data\2\0\0\0\xc0\x40"),
    CASE (RIFF PCM ("\1", "\2", "\x0c") "data\4\0\0\0" HALVES),
    CASE (RIFF PCM ("\1", "\3", "\x18") "data\6\0\0\0\0\0\x40\0\0\xc0"),
    CASE (RIFF PCM ("\2", "\6", "\x18") "data\x0c\0\0\0\0\0\x40\1\2\3\0\0\xc0\4\5\6"),
    CASE (RIFF EXTENSIBLE ("\1", "\4", "\x20") "data\x08\0\0\0\0\0\0\x40\0\0\0\xc0"),
    CASE (RIFF EXTENSIBLE ("\3", "\4", "\x20") "data\x08\0\0\0\0\0\0\x3f\0\0\0\xbf"),
    CASE (RIFF "fmt \x10\0\0\0" FORMAT ("\3\0", "\1", "\x08",
                                        "\x40") "data\x10\0\0\0\0\0\0\0\0\0\xe0\x3f\0\0\0\0\0\0\xe0\xbf"),
    CASE (RIFF "JUNK\5\0\0\0data!\0" MONO_16 "data\4\0\0\0" HALVES "LIST\4\0\0\0INFO"),
    CASE ("RIFX\0\0\0\0WAVEfmt \0\0\0\x10\0\1\0\1\x3b\x9a\xca\0\0\0\0\0\0\3\0\x18"
          "data\0\0\0\6\x40\0\0\xc0\0\0"),
    CASE ("RF64\0\0\0\0WAVEds64\x10\0\0\0\0\0\0\0\0\0\0\0\4\0\0\0\0\0\0\0" MONO_16 "data\xff\xff\xff\xff" HALVES
          "LIST\4\0\0\0INFO"),
    CASE (RIFF MONO_16 "data\x10\0\0\0" HALVES "\1", "2 of the 8 samples"),
    CASE (RIFF MONO_16 "data\5\0\0\0" HALVES "\1", "incomplete"),
    CASE (RIFF MONO_16 "data\0\0\0\0" HALVES, "unfinished"),
    CASE (RIFF MONO_16 "data\xff\xff\xff\xff" HALVES, "unfinished"),
    CASE (RIFF MONO_16 "data\4\0\0\0" HALVES HALVES HALVES, "left out"),
  };

  for (size_t i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_autofree char *path = scratch_file ("samples", cases[i].bytes, (gssize) cases[i].size);
    g_autoptr (Capture) capture = load_file (path);
    assert_channel (capture, "CH1", "0.5@0 -0.5@1000");
    g_assert_cmpint (capture->duration, ==, 2000);
    if (cases[i].warning != NULL)
      assert_one_warning (capture, cases[i].warning);
    else
      g_assert_cmpuint (capture->warnings->len, ==, 0);
  }
}

static void
test_bad_wav_is_refused (void)
{
  static const struct {
    const char *bytes;
    size_t size;
    ErrorCode code;
    const char *message;
  } cases[] = {
    CASE (RIFF "fmt \x10\0\0\0\1\0", ERROR_DAMAGED, "cut short"),
    CASE (RIFF MONO_16, ERROR_DAMAGED, "cut short"),
    CASE (RIFF "data\4\0\0\0" HALVES, ERROR_DAMAGED, "header"),
    CASE (RIFF PCM ("\0", "\0", "\x10") "data\4\0\0\0" HALVES, ERROR_DAMAGED, "header"),
    CASE (RIFF PCM ("\1", "\4", "\x10") "data\4\0\0\0" HALVES, ERROR_DAMAGED, "header"),
    CASE (RIFF PCM ("\1", "\0", "\0") "data\4\0\0\0" HALVES, ERROR_WRONG_KIND, "0 bits"),
    CASE (RIFF EXTENSIBLE ("\7", "\1", "\x08") "data\4\0\0\0" HALVES, ERROR_WRONG_KIND, "compressed"),
    CASE (RIFF MONO_16 "data\0\0\0\0LIST\4\0\0\0INFO", ERROR_EMPTY, "no samples"),
  };

  for (size_t i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_autofree char *path = scratch_file ("samples", cases[i].bytes, (gssize) cases[i].size);
    assert_file_refused (path, cases[i].code, cases[i].message);
  }
}

enum { LONG_COUNT = 100000, LONG_CHANNELS = 3 };

/* Longer than one send. Each value is its own place in the file. */
static char *
write_long_file (ImportOptions *options)
{
  const size_t count = (size_t) LONG_COUNT * LONG_CHANNELS;
  g_autofree float *values = g_new (float, count);

  for (size_t i = 0; i < count; i++)
    values[i] = (float) i;
  import_options_set (options, IMPORT_FORMAT, "raw-analog");
  import_options_set (options, IMPORT_SAMPLE_TYPE, G_BYTE_ORDER == G_BIG_ENDIAN ? "f32be" : "f32le");
  import_options_set (options, IMPORT_CHANNEL_COUNT, "3");
  import_options_set (options, IMPORT_SAMPLE_RATE, "1GHz");
  return scratch_file ("long", (const char *) values, (gssize) (count * sizeof (float)));
}

typedef struct {
  char *path;
  const ImportOptions *options;
} Load;

static void *
load_twice (void *data)
{
  const Load *load = data;
  g_autofree char *session_path = dialect_path ("sigrok.sr");

  for (int round = 0; round < 2; round++) {
    Progress progress = { 0 };
    g_autoptr (Capture) capture =
      capture_import (load->path, &(ImportRequest){ load->options, .progress = &progress }, NULL);
    g_autoptr (Capture) session = load_file (session_path);
    const Trace *last = channel_named (capture, "CH3")->trace;
    g_assert_cmpuint (trace_length (channel_named (session, "READ")->trace), ==, 201);
    g_assert_cmpuint (trace_length (last), ==, LONG_COUNT);
    g_assert_cmpfloat (trace_value (last, LONG_COUNT - 1), ==, LONG_COUNT * LONG_CHANNELS - 1);
    g_assert_cmpfloat (progress_get (&progress), ==, 1);
  }
  return NULL;
}

static void
test_threads_load_at_once (void)
{
  g_auto (ImportOptions) options = { 0 };
  g_autofree char *path = write_long_file (&options);
  Load load = { path, &options };
  GThread *threads[4];

  for (size_t i = 0; i < G_N_ELEMENTS (threads); i++)
    threads[i] = g_thread_new ("load", load_twice, &load);
  for (size_t i = 0; i < G_N_ELEMENTS (threads); i++)
    g_thread_join (threads[i]);
}

static void
test_budget_and_cancel_stop_it (void)
{
  g_auto (ImportOptions) options = { 0 };
  g_autofree char *path = write_long_file (&options);
  g_autoptr (TraceBudget) budget = trace_budget_new (300000);
  g_autoptr (Capture) capture = capture_import (path, &(ImportRequest){ &options, budget }, NULL);
  g_autoptr (GCancellable) cancellable = g_cancellable_new ();
  g_autoptr (GError) error = NULL;

  assert_one_warning (capture, "only its first");
  g_assert_cmpint (capture->duration, ==, NS (trace_length (channel_named (capture, "CH3")->trace)));
  g_cancellable_cancel (cancellable);
  g_assert_null (capture_import (path, &(ImportRequest){ &options, .cancellable = cancellable }, &error));
  g_assert_error (error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
}

int
main (int argc, char **argv)
{
  test_init (&argc, &argv);
  ADD_TEST ("raw-reader", test_raw_files_ask_what_they_need);
  ADD_TEST ("raw-reader", test_raw_logic_is_read);
  ADD_TEST ("raw-reader", test_every_sample_type_is_read);
  ADD_TEST ("raw-reader", test_every_shape_of_wav_is_read);
  ADD_TEST ("raw-reader", test_bad_wav_is_refused);
  ADD_TEST ("raw-reader", test_threads_load_at_once);
  ADD_TEST ("raw-reader", test_budget_and_cancel_stop_it);
  return g_test_run ();
}
