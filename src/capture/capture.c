#include "capture/capture.h"

#include "base/files.h"
#include "base/i18n.h"
#include "base/names.h"
#include "capture/sigrok-reader.h"
#include "capture/vcd-reader.h"

#include <string.h>

static void
capture_clear (void *data)
{
  Capture *self = data;

  g_free (self->path);
  g_ptr_array_unref (self->channels);
  g_ptr_array_unref (self->warnings);
}

Capture *
capture_ref (Capture *self)
{
  return g_atomic_rc_box_acquire (self);
}

void
capture_unref (Capture *self)
{
  g_atomic_rc_box_release_full (self, capture_clear);
}

static bool
is_table (const char *text)
{
  g_auto (GStrv) lines = g_strsplit_set (text, "\r\n", -1);

  /* A row of numbers, which prose does not have. */
  for (char **line = lines; *line != NULL; line++)
    if (strpbrk (*line, ",;\t") != NULL && strpbrk (*line, "0123456789") != NULL
        && strspn (*line, "0123456789+-.eExX\",;\t ") == strlen (*line))
      return true;
  return false;
}

static bool
refuse_kind (const char *head, size_t length, GError **error)
{
  const char *text = head + strspn (head, " \t\r\n");
  bool is_text = strlen (head) == length;

  if (is_text && *text == '\0')
    return FAIL (error, ERROR_EMPTY, _ ("The file is blank. Save or copy it again."));
  if (*text == '{' && (strstr (text, "\"parts\"") != NULL || strstr (text, "\"nets\"") != NULL))
    return FAIL (error, ERROR_WRONG_KIND,
                 _ ("This is a schematic, not a capture. Run it, or choose a sigrok session (.sr) or a VCD file."));
  if (g_str_has_prefix (head, "\x1f\x8b"))
    return FAIL (error, ERROR_WRONG_KIND, _ ("This file is compressed with gzip. Unpack it first."));
  if (is_text && *text != '{' && is_table (text))
    return FAIL (error, ERROR_WRONG_KIND,
                 _ ("This looks like CSV, which Platterscope cannot read yet. Save the capture as a sigrok session "
                    "(.sr) or a VCD file."));
  return FAIL (
    error, ERROR_WRONG_KIND,
    _ ("This is not a capture that Platterscope can read. Choose a sigrok session (.sr) or a VCD file."));
}

static bool
read_by_content (Import *import, FILE *stream, GError **error)
{
  g_autoptr (WordReader) words = word_reader_new (stream, import->cancellable, error);
  if (words == NULL)
    return false;

  size_t length;
  const char *head = word_reader_head (words, &length);
  if (sigrok_recognise (head))
    return sigrok_read (import, stream, error);
  if (vcd_recognise (head))
    return vcd_read (import, words, error);
  return refuse_kind (head, length, error);
}

Capture *
capture_load_within (const char *path, TraceBudget *budget, GCancellable *cancellable, GError **error)
{
  g_autoptr (FILE) stream = files_open (path, error);
  if (stream == NULL)
    return NULL;

  g_autoptr (Capture) self = g_atomic_rc_box_new0 (Capture);
  self->path = g_strdup (path);
  self->channels = g_ptr_array_new_with_free_func (channel_free);
  self->warnings = g_ptr_array_new_with_free_func (g_free);

  Import import = { .capture = self, .budget = budget, .cancellable = cancellable };
  if (!read_by_content (&import, stream, error)) {
    g_autofree char *name = g_filename_display_name (path);
    error_add_place (error, "%s", name);
    return NULL;
  }
  import_finish (&import);
  return g_steal_pointer (&self);
}

Capture *
capture_load (const char *path, GCancellable *cancellable, GError **error)
{
  g_autoptr (TraceBudget) budget = trace_budget_new (0);
  return capture_load_within (path, budget, cancellable, error);
}

/* From worst to best. */
typedef enum { MATCH_NONE, MATCH_END_ANY_CASE, MATCH_WHOLE_ANY_CASE, MATCH_END, MATCH_WHOLE } Match;

static Match
match_name (const char *path, const char *typed)
{
  size_t path_length = strlen (path), length = strlen (typed);
  if (length > path_length)
    return MATCH_NONE;

  const char *end = path + path_length - length;
  if ((end != path && end[-1] != '.') || g_ascii_strcasecmp (end, typed) != 0)
    return MATCH_NONE;
  if (strcmp (end, typed) == 0)
    return end == path ? MATCH_WHOLE : MATCH_END;
  return end == path ? MATCH_WHOLE_ANY_CASE : MATCH_END_ANY_CASE;
}

static GPtrArray *
channels_then_bits (const Capture *self)
{
  GPtrArray *all = g_ptr_array_new ();

  g_ptr_array_extend (all, self->channels, NULL, NULL);
  for (guint i = 0; i < self->channels->len; i++) {
    const Channel *channel = self->channels->pdata[i];
    if (channel->kind == CHANNEL_BUS)
      g_ptr_array_extend (all, channel->bits, NULL, NULL);
  }
  return all;
}

static const Trace *
first_trace (const Channel *channel)
{
  return channel->kind == CHANNEL_BUS ? ((const Channel *) channel->bits->pdata[0])->trace : channel->trace;
}

static bool
are_aliases (const Channel *a, const Channel *b)
{
  return a->kind == b->kind && first_trace (a) == first_trace (b);
}

/* Compares like with like: a name typed without its path is set against the ends of the paths. */
static char *
suggest_channel (const GPtrArray *channels, const char *typed)
{
  g_autofree const char **names = g_new (const char *, channels->len + 1);

  for (guint i = 0; i < channels->len; i++) {
    const char *name = ((const Channel *) channels->pdata[i])->name, *dot = strrchr (name, '.');
    names[i] = dot != NULL && strchr (typed, '.') == NULL ? dot + 1 : name;
  }
  return names_suggest (typed, names, channels->len);
}

const Channel *
capture_find_channel (const Capture *self, const char *name, GError **error)
{
  g_autoptr (GPtrArray) candidates = channels_then_bits (self);
  const Channel *found = NULL, *rival = NULL;
  Match best = MATCH_NONE;

  for (guint i = 0; i < candidates->len && best != MATCH_WHOLE; i++) {
    const Channel *channel = candidates->pdata[i];
    Match match = match_name (channel->name, name);
    if (match > best) {
      best = match;
      found = channel;
      rival = NULL;
    } else if (match == best && found != NULL && rival == NULL && !are_aliases (found, channel)) {
      rival = channel;
    }
  }
  if (found != NULL && rival == NULL)
    return found;

  g_autofree char *file = g_filename_display_name (self->path);
  g_autofree char *shown = names_excerpt (name);
  if (found != NULL) {
    g_set_error (error, PLATTER_ERROR, ERROR_UNKNOWN_NAME,
                 _ ("In “%s”, “%s” could mean “%s” or “%s”. Give the channel’s whole name."), file, shown,
                 found->name, rival->name);
    return NULL;
  }
  g_autofree char *suggestion = suggest_channel (candidates, name);
  g_set_error (error, PLATTER_ERROR, ERROR_UNKNOWN_NAME, _ ("“%s” has no channel “%s”. %s"), file, shown,
               suggestion);
  return NULL;
}
