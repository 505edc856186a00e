#include "lab/read.h"

#include "base/i18n.h"
#include "base/names.h"
#include "coding/layout-text.h"

ReadPlan *
read_plan_new (const char *capture_path, const ReadOptions *options, GCancellable *cancellable, GError **error)
{
  g_autoptr (ReadPlan) self = g_new0 (ReadPlan, 1);
  int separator = 0;

  if (options->separator != NULL && !names_choose (options->separator, separator_names, &separator, error)) {
    error_add_place (error, _ ("separator"));
    return NULL;
  }
  self->capture = capture_cache_load (options->captures, capture_path, options->import, cancellable, error);
  self->detection =
    self->capture != NULL ? detection_new (self->capture, &options->detect, cancellable, error) : NULL;
  if (self->detection == NULL)
    return NULL;
  self->layout = self->detection->layout;
  if (self->layout == NULL)
    return g_steal_pointer (&self);

  separator = options->separator != NULL ? separator : (int) board_choose (self->layout);
  self->separator = separator_names[separator];
  if (separator == SEPARATOR_DP84910)
    g_ptr_array_add (self->detection->warnings,
                     g_strdup (_ ("The analog waveform is synthesised: a model of a head makes it from the times "
                                  "of the capture’s pulses. It is not what the real head gave.")));
  self->layout_text = self->detection->inferred
                        ? layout_to_text (self->layout, true)
                        : g_strdup (options->detect.layout != NULL ? options->detect.layout : self->layout->name);
  self->board = board_new ((Separator) separator, self->detection, self->capture, self->layout_text, error);
  return self->board != NULL ? g_steal_pointer (&self) : NULL;
}

void
read_plan_free (ReadPlan *self)
{
  g_clear_pointer (&self->board, document_free);
  g_clear_pointer (&self->detection, detection_free);
  g_clear_pointer (&self->capture, capture_unref);
  g_free (self->layout_text);
  g_free (self);
}
