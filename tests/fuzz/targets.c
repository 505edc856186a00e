/* A libFuzzer target for each parser. FUZZ_TARGET names the one to run; `./run fuzz` does that. */
#include "capture/capture.h"
#include "coding/layout-text.h"
#include "lab/check.h"
#include "lab/lesson/lesson.h"
#include "schematic/document-file.h"
#include "schematic/edit/editor.h"
#include "schematic/sliders.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#include <zip.h>

enum { BUDGET = 32 << 20 };

/* Between the members of an archive that is given unpacked, each as its name, a line end and its bytes. */
#define MEMBER_BREAK "\n~~~~"

typedef struct Target Target;

struct Target {
  const char *name;
  void (*feed) (const Target *self, GBytes *input);
  ImportOptions options;
};

int LLVMFuzzerInitialize (int *argc, char ***argv);
int LLVMFuzzerTestOneInput (const uint8_t *data, size_t size);

static const Target *target;
static char *folder, *path;

static void
remove_scratch (void)
{
  unlink (path);
  rmdir (folder);
}

static void
check_outcome (const void *result, const GError *error)
{
  g_assert_true ((result == NULL) != (error == NULL));
  g_assert_true (error == NULL || *error->message != '\0');
}

static void
check_channels (const GPtrArray *channels)
{
  for (guint i = 0; i < channels->len; i++) {
    const Channel *channel = channels->pdata[i];
    SimTime before = 0;
    TraceIter iter;

    g_assert_true (g_utf8_validate (channel->name, -1, NULL));
    if (channel->kind == CHANNEL_BUS) {
      check_channels (channel->bits);
      continue;
    }
    for (trace_iter_init (&iter, channel->trace, 0); trace_iter_next (&iter); before = iter.time)
      g_assert_true (iter.time >= before && (channel->kind == CHANNEL_LOGIC || isfinite (iter.value)));
    g_assert_cmpuint (channel_count_edges (channel), <=, trace_length (channel->trace));
  }
}

static void
import_scratch (const Target *self)
{
  g_autoptr (TraceBudget) budget = trace_budget_new (BUDGET);
  g_autoptr (GError) error = NULL;
  g_autoptr (Capture) capture = capture_import (path, &(ImportRequest){ &self->options, budget }, &error);

  check_outcome (capture, error);
  if (capture == NULL)
    return;
  g_assert_true (capture->duration >= 0);
  check_channels (capture->channels);
}

static void
feed_capture (const Target *self, GBytes *input)
{
  size_t size;
  const char *data = g_bytes_get_data (input, &size);

  g_assert_true (g_file_set_contents_full (path, data, (gssize) size, G_FILE_SET_CONTENTS_NONE, 0600, NULL));
  import_scratch (self);
}

static void
add_member (zip_t *zip, const char *start, const char *end)
{
  const char *line_end = memchr (start, '\n', end - start);
  if (line_end == NULL)
    return;

  g_autofree char *name = g_strndup (start, line_end - start);
  zip_source_t *source = zip_source_buffer (zip, line_end + 1, end - line_end - 1, 0);
  zip_int64_t index = zip_file_add (zip, name, source, 0);
  if (index < 0)
    zip_source_free (source);
  else
    zip_set_file_compression (zip, index, ZIP_CM_STORE, 0);
}

/* Mutating a packed archive would only ever break its checksums, so one that is not packed is packed here. */
static void
feed_archive (const Target *self, GBytes *input)
{
  size_t size;
  const char *data = g_bytes_get_data (input, &size), *start = data;

  if (size < 2 || memcmp (data, "PK", 2) == 0) {
    feed_capture (self, input);
    return;
  }

  zip_t *zip = zip_open (path, ZIP_CREATE | ZIP_TRUNCATE, NULL);
  for (const char *at = data; at + strlen (MEMBER_BREAK) <= data + size; at++)
    if (at >= start && memcmp (at, MEMBER_BREAK, strlen (MEMBER_BREAK)) == 0) {
      add_member (zip, start, at);
      start = at + strlen (MEMBER_BREAK);
    }
  add_member (zip, start, data + size);
  if (zip_close (zip) == 0)
    import_scratch (self);
  else
    zip_discard (zip);
}

static void
feed_layout (G_GNUC_UNUSED const Target *self, GBytes *input)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (Layout) layout = layout_parse (input, &error);

  check_outcome (layout, error);
}

static void
feed_lesson (G_GNUC_UNUSED const Target *self, GBytes *input)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (Lesson) lesson = lesson_parse (input, "fuzz", &error);

  check_outcome (lesson, error);
}

static bool
may_leave_scratch (const Document *document)
{
  for (guint i = 0; i < document->parts->len; i++) {
    const GArray *params = ((const DocPart *) document->parts->pdata[i])->params;
    for (guint j = 0; j < params->len; j++) {
      const char *text = g_array_index (params, ParamText, j).text;
      if (*text == '/' || *text == '~' || strstr (text, "..") != NULL)
        return true;
    }
  }
  return false;
}

/* What opens must save, open again and save the same. */
static void
feed_schematic (G_GNUC_UNUSED const Target *self, GBytes *input)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (Document) document = document_parse (input, "fuzz", folder, &error);

  check_outcome (document, error);
  if (document == NULL || may_leave_scratch (document))
    return;

  g_autofree char *text = document_to_text (document);
  g_autoptr (GBytes) saved = g_bytes_new_static (text, strlen (text));
  g_autoptr (Document) again = document_parse (saved, "saved", folder, &error);
  g_assert_no_error (error);

  g_autofree char *second_text = document_to_text (again);
  g_autoptr (GPtrArray) checks = checks_parse (document, NULL);
  g_autoptr (GPtrArray) sliders = sliders_list (document, NULL);
  g_autoptr (Editor) editor = editor_new (document, NULL, NULL, &error);
  g_assert_cmpstr (text, ==, second_text);
  check_outcome (editor, error);
}

#define AS(format) .options.texts[IMPORT_FORMAT] = (char *) (format)

static const Target targets[] = {
  { "vcd", feed_capture, AS ("vcd") }, { "csv", feed_capture },
  { "dsl", feed_archive, AS ("dsl") }, { "sr", feed_archive, AS ("sr") },
  { "wav", feed_capture, AS ("wav") }, { "kryoflux", feed_capture, AS ("kryoflux") },
  { "scp", feed_capture, AS ("scp") }, { "tr", feed_capture, AS ("tr") },
  { "layout", feed_layout },           { "lesson", feed_lesson },
  { "schematic", feed_schematic },
};

int
LLVMFuzzerInitialize (G_GNUC_UNUSED int *argc, G_GNUC_UNUSED char ***argv)
{
  for (size_t i = 0; i < G_N_ELEMENTS (targets); i++)
    if (g_strcmp0 (g_getenv ("FUZZ_TARGET"), targets[i].name) == 0)
      target = &targets[i];
  g_assert_nonnull (target);
  folder = g_dir_make_tmp ("fuzz-XXXXXX", NULL);
  path = g_build_filename (folder, "input", NULL);
  g_log_set_always_fatal (G_LOG_LEVEL_CRITICAL | G_LOG_LEVEL_WARNING);
  return atexit (remove_scratch);
}

int
LLVMFuzzerTestOneInput (const uint8_t *data, size_t size)
{
  g_autoptr (GBytes) input = g_bytes_new_static (data, size);

  target->feed (target, input);
  return 0;
}
