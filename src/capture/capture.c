#include "capture/capture.h"

#include "base/files.h"
#include "base/i18n.h"
#include "base/names.h"
#include "capture/conditioning.h"
#include "capture/formats.h"

#include <string.h>

static void
capture_clear (void *data)
{
  Capture *self = data;

  g_free (self->path);
  import_options_clear (&self->options);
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

Capture *
capture_new (const char *path, const ImportOptions *options)
{
  Capture *self = g_atomic_rc_box_new0 (Capture);

  self->path = g_strdup (path);
  import_options_copy (&self->options, options);
  self->channels = g_ptr_array_new_with_free_func (channel_free);
  self->warnings = g_ptr_array_new_with_free_func (g_free);
  return self;
}

static bool
read_file (Capture *self, FILE *stream, const ImportRequest *request, GError **error)
{
  g_autoptr (TraceBudget) own_budget = request->budget == NULL ? trace_budget_new (0) : NULL;
  /* By the descriptor, since libsigrok crashes on a path that is not UTF-8, and a pipe's copy has none. */
  g_autofree char *path = g_strdup_printf ("/dev/fd/%d", fileno (stream));
  Import import = { .capture = self,
                    .options = &self->options,
                    .path = path,
                    .size = files_size (stream),
                    .budget = own_budget != NULL ? own_budget : request->budget,
                    .cancellable = request->cancellable,
                    .progress = request->progress };

  progress_set (request->progress, 0);
  if (!formats_read (&import, stream, error))
    return false;
  import_finish (&import);
  return true;
}

Capture *
capture_import (const char *path, const ImportRequest *request, GError **error)
{
  g_autoptr (FILE) stream =
    import_options_check (request->options, error) ? files_open_seekable (path, error) : NULL;
  if (stream == NULL)
    return NULL;

  g_auto (ImportOptions) reading = { 0 };
  import_options_copy_unchanged (&reading, request->options);

  g_autoptr (Capture) self = capture_new (path, &reading);
  if (read_file (self, stream, request, error))
    return capture_condition (self, request->options, request->cancellable, error);

  g_autofree char *name = g_filename_display_name (path);
  error_add_place (error, "%s", name);
  return NULL;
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
