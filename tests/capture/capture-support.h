/* What the tests of captures share. */
#pragma once

#include "capture/capture.h"
#include "support/support.h"

#include <glib/gstdio.h>

static inline Capture *
load_file (const char *path)
{
  g_autoptr (GError) error = NULL;
  Capture *capture = capture_import (path, &(ImportRequest){ 0 }, &error);

  g_assert_no_error (error);
  return capture;
}

static inline Capture *
load_text (const char *text)
{
  g_autofree char *path = scratch_file ("text.vcd", text, -1);
  return load_file (path);
}

static inline void
assert_file_refused (const char *path, int code, const char *part)
{
  g_autoptr (GError) error = NULL;
  g_autofree char *name = g_path_get_basename (path);

  g_assert_null (capture_import (path, &(ImportRequest){ 0 }, &error));
  assert_contains (error->message, name);
  assert_failed (error, code, part);
}

/* `options` is like "sample-rate=1MHz invert=*", with “_” for a space in a value. */
static inline Capture *
try_import (const char *path, const char *options, GError **error)
{
  g_auto (GStrv) words = g_strsplit (options, " ", -1);
  g_auto (ImportOptions) parsed = { 0 };

  for (char **word = words; *word != NULL; word++) {
    char *value = strchr (*word, '=');
    ImportKey key = 0;
    *value++ = '\0';
    while (!g_str_equal (import_keys[key].name, *word))
      key++;
    import_options_set (&parsed, key, g_strdelimit (value, "_", ' '));
  }
  return capture_import (path, &(ImportRequest){ .options = &parsed }, error);
}

static inline Capture *
import_file (const char *path, const char *options)
{
  g_autoptr (GError) error = NULL;
  Capture *capture = try_import (path, options, &error);

  g_assert_no_error (error);
  return capture;
}

static inline void
assert_asks (const char *path, const char *options, ImportKey key, const char *part)
{
  g_autoptr (GError) error = NULL;

  g_assert_null (try_import (path, options, &error));
  g_assert_error (error, IMPORT_QUESTION, (int) key);
  assert_contains (error->message, part);
}

static inline void
assert_text_refused (const char *text, int code, const char *part)
{
  g_autofree char *path = scratch_file ("text.vcd", text, -1);
  assert_file_refused (path, code, part);
}

static inline const Channel *
channel_named (const Capture *capture, const char *name)
{
  g_autoptr (GError) error = NULL;
  const Channel *channel = capture_find_channel (capture, name, &error);

  g_assert_no_error (error);
  return channel;
}

/* `expected` is like "0@0 1@200 z@300" or "1.5@0", with times in ps. */
static inline void
assert_trace (const Trace *trace, const char *expected)
{
  g_autoptr (GString) text = g_string_new (NULL);

  for (size_t i = 0; i < trace_length (trace); i++) {
    if (trace_kind (trace) == TRACE_LOGIC)
      g_string_append_c (text, level_to_char (trace_level (trace, i)));
    else
      g_string_append_printf (text, "%g", trace_value (trace, i));
    g_string_append_printf (text, "@%" G_GINT64_FORMAT " ", trace_time (trace, i));
  }
  g_assert_cmpstr (g_strchomp (text->str), ==, expected);
}

static inline void
assert_channel (const Capture *capture, const char *name, const char *expected)
{
  assert_trace (channel_named (capture, name)->trace, expected);
}

/* `expected` has commas between the names. */
static inline void
assert_names (const GPtrArray *channels, const char *expected)
{
  g_autoptr (GString) text = g_string_new (NULL);

  for (guint i = 0; i < channels->len; i++)
    g_string_append_printf (text, "%s%s", i > 0 ? "," : "", ((const Channel *) channels->pdata[i])->name);
  g_assert_cmpstr (text->str, ==, expected);
}

static inline void
assert_one_warning (const Capture *capture, const char *part)
{
  g_assert_cmpuint (capture->warnings->len, ==, 1);
  assert_contains (capture->warnings->pdata[0], part);
}

static inline void
assert_same_trace (const Trace *trace, const Trace *expected)
{
  g_assert_cmpuint (trace_length (trace), ==, trace_length (expected));
  for (size_t i = 0; i < trace_length (trace); i++) {
    g_assert_cmpint (trace_time (trace, i), ==, trace_time (expected, i));
    if (trace_kind (expected) == TRACE_LOGIC)
      g_assert_cmpint (trace_level (trace, i), ==, trace_level (expected, i));
    else
      g_assert_cmpfloat (trace_value (trace, i), ==, trace_value (expected, i));
  }
}

static inline char *
dialect_path (const char *name)
{
  return g_test_build_filename (G_TEST_DIST, "capture", "dialects", name, NULL);
}
