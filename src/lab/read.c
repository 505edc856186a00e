#include "lab/read.h"

#include "base/files.h"
#include "base/i18n.h"
#include "base/names.h"
#include "lab/detect.h"
#include "schematic/document-file.h"

#define SEPARATOR "wd10c20"
#define BOARD_BIT_RATE 5e6

static bool
board_can_read (const Layout *layout)
{
  return layout->encoding == ENCODING_MFM && layout->bit_rate == BOARD_BIT_RATE;
}

static bool
list_layouts (GPtrArray *layouts, const char *chosen, GError **error)
{
  g_auto (GStrv) names = chosen != NULL ? g_strdupv ((char *[]){ (char *) chosen, NULL }) : layout_list_shipped ();

  for (char **name = names; *name != NULL; name++) {
    g_autoptr (Layout) layout = layout_open (*name, NULL, error);
    if (layout == NULL)
      return false;
    if (board_can_read (layout))
      g_ptr_array_add (layouts, g_steal_pointer (&layout));
  }
  return layouts->len > 0
         || FAIL (error, ERROR_BAD_VALUE,
                  _ ("The layout “%s” is not MFM at 5 Mbit/s, which is all that the read board takes. Choose "
                     "another layout, or draw a board for it."),
                  chosen);
}

static void
add_channels (GPtrArray *list, const GPtrArray *channels)
{
  for (guint i = 0; i < channels->len; i++) {
    Channel *channel = channels->pdata[i];
    if (channel->kind == CHANNEL_BUS)
      add_channels (list, channel->bits);
    else
      g_ptr_array_add (list, channel);
  }
}

static bool
list_channels (GPtrArray *channels, const Capture *capture, const char *chosen, GError **error)
{
  if (chosen == NULL) {
    add_channels (channels, capture->channels);
    return true;
  }

  const Channel *channel = capture_find_channel (capture, chosen, error);
  g_autoptr (GPtrArray) only = g_ptr_array_new ();
  if (channel == NULL)
    return false;
  g_ptr_array_add (only, (Channel *) channel);
  add_channels (channels, only);
  return true;
}

static Document *
fill_board (const char *path, const Detection *found, const char *layout, GError **error)
{
  g_autoptr (GBytes) text = files_shipped ("boards", SEPARATOR ".platter");
  g_autofree char *name = g_filename_display_name (path);
  Document *board = document_parse (text, name, ".", error);
  if (board == NULL)
    return NULL;

  DocPart *input = document_find_part (board, "IN");
  doc_part_set_param (input, "file", path);
  if (found->channel->kind == CHANNEL_ANALOG)
    doc_part_set_param (input, "analog", "logic");
  doc_part_set_param (document_find_part (board, "SHAPER"), "edge",
                      found->edge == LEVEL_HIGH ? "rising" : "falling");
  doc_part_set_param (document_find_part (board, "CTL"), "layout", layout);
  g_ptr_array_insert (document_find_net (board, "DRIVE")->pins, 0, g_strconcat ("IN.", found->channel->name, NULL));
  return board;
}

static char *
describe (const Detection *found)
{
  const char *edge = found->edge == LEVEL_HIGH ? _ ("rising edges") : _ ("falling edges");

  if (found->n_confirmed > 0)
    return g_strdup_printf (_ ("Channel “%s”, %s: MFM at 5 Mbit/s, in the layout of %s."), found->channel->name,
                            edge, found->layout->title);
  if (detection_is_disk_signal (found))
    return g_strdup_printf (
      _ ("Channel “%s”, %s, looks like MFM at 5 Mbit/s with address marks, but its fields do not fit the layout of "
         "%s or any other that was tried. Describe the controller’s format in a layout file."),
      found->channel->name, edge, found->layout->title);
  return g_strdup_printf (
    _ ("Channel “%s” does not look like MFM at 5 Mbit/s. Check that it is the drive’s read data."),
    found->channel->name);
}

ReadPlan *
read_plan_new (const char *capture_path, const ReadOptions *options, GCancellable *cancellable, GError **error)
{
  g_autoptr (ReadPlan) self = g_new0 (ReadPlan, 1);
  g_autoptr (GPtrArray) layouts = g_ptr_array_new_with_free_func ((GDestroyNotify) layout_unref);
  g_autoptr (GPtrArray) channels = g_ptr_array_new ();
  int separator;

  if (options->separator != NULL
      && !names_choose (options->separator, (const char *const[]){ SEPARATOR, NULL }, &separator, error)) {
    error_add_place (error, _ ("separator"));
    return NULL;
  }
  if (!list_layouts (layouts, options->layout, error))
    return NULL;
  self->capture = capture_cache_load (options->captures, capture_path, cancellable, error);
  if (self->capture == NULL || !list_channels (channels, self->capture, options->channel, error))
    return NULL;

  Detection found = channels->len > 0 ? detect_mfm (channels, layouts, cancellable) : (Detection){ 0 };
  if (g_cancellable_set_error_if_cancelled (cancellable, error))
    return NULL;
  if (found.channel == NULL || self->capture->duration == 0
      || (options->channel == NULL && !detection_is_disk_signal (&found))) {
    self->finding = g_strdup (_ ("No channel holds MFM at 5 Mbit/s with address marks, the only signal that can be "
                                 "read so far. Check that the drive’s read data was captured, at 50 MHz or more."));
    return g_steal_pointer (&self);
  }

  self->layout = layout_ref (found.layout);
  self->channel = g_strdup (found.channel->name);
  self->separator = SEPARATOR;
  self->finding = describe (&found);
  self->board =
    fill_board (capture_path, &found, options->layout != NULL ? options->layout : found.layout->name, error);
  return self->board != NULL ? g_steal_pointer (&self) : NULL;
}

void
read_plan_free (ReadPlan *self)
{
  g_clear_pointer (&self->capture, capture_unref);
  g_clear_pointer (&self->board, document_free);
  g_clear_pointer (&self->layout, layout_unref);
  g_free (self->channel);
  g_free (self->finding);
  g_free (self);
}
