#include "app/compare/compare-job.h"

#include "lab/compare/part-bench.h"
#include "schematic/document-file.h"

void
source_clear (Source *self)
{
  g_free (self->path);
  g_free (self->title);
  g_clear_pointer (&self->open, load_free);
  g_clear_pointer (&self->loaded, side_unref);
  import_options_clear (&self->import);
  *self = (Source){ 0 };
}

bool
source_is_chosen (const Source *self)
{
  return self->title != NULL;
}

CompareJob *
compare_job_new (const Source *sources, CaptureCache *captures)
{
  CompareJob *self = g_new0 (CompareJob, 1);

  for (int side = 0; side < N_SIDES; side++) {
    const Source *source = &sources[side];
    self->sources[side] = (Source){
      .path = g_strdup (source->path),
      .open = source->open != NULL ? load_new_run (source->open->document, source->open->captures) : NULL,
      .part = source->part,
      .loaded = source->loaded != NULL ? side_ref (source->loaded) : NULL,
    };
    import_options_copy (&self->sources[side].import, &source->import);
  }
  self->captures = capture_cache_ref (captures);
  self->failed_side = -1;
  return self;
}

void
compare_job_free (CompareJob *self)
{
  for (int side = 0; side < N_SIDES; side++)
    source_clear (&self->sources[side]);
  for (CompareSetting setting = 0; setting < N_COMPARE_SETTINGS; setting++)
    g_free (self->settings[setting]);
  g_strfreev (self->mapping);
  capture_cache_unref (self->captures);
  g_clear_pointer (&self->comparison, comparison_free);
  g_free (self);
}

static Side *
load_side (const Source *source, CaptureCache *captures, GCancellable *cancellable, GError **error)
{
  if (source->open != NULL)
    return side_from_document (source->open->document, source->open->captures, cancellable, error);
  if (document_is_schematic (source->path)) {
    g_autoptr (Document) document = document_load (source->path, error);
    return document != NULL ? side_from_document (document, captures, cancellable, error) : NULL;
  }

  g_autoptr (Capture) capture = capture_cache_load (captures, source->path, &source->import, cancellable, error);
  return capture != NULL ? side_from_capture (capture) : NULL;
}

bool
compare_job_execute (CompareJob *self, GCancellable *cancellable, GError **error)
{
  const PartType *part = self->sources[SIDE_A].part;

  for (int side = 0; side < N_SIDES; side++) {
    Source *source = &self->sources[side];
    if (source->loaded != NULL || source->part != NULL)
      continue;
    source->loaded = load_side (source, self->captures, cancellable, error);
    if (source->loaded == NULL) {
      self->failed_side = side;
      return false;
    }
  }

  g_autoptr (Document) bench = part != NULL ? part_bench_new (part->id, error) : NULL;
  CompareRequest request = { self->sources[SIDE_A].loaded,
                             self->sources[SIDE_B].loaded,
                             bench,
                             self->corner >= 0,
                             .mapping = (const char *const *) self->mapping,
                             .captures = self->captures };
  if (part != NULL && bench == NULL)
    return false;
  if (bench != NULL && self->corner >= 0)
    bench->corner = (Corner) self->corner;
  for (CompareSetting setting = 0; setting < N_COMPARE_SETTINGS; setting++)
    request.settings[setting] = self->settings[setting];
  self->comparison = comparison_new (&request, cancellable, error);
  return self->comparison != NULL;
}
