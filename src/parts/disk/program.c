#include "parts/disk/program.h"

#include "base/names.h"
#include "sim/sector-log.h"

#include <string.h>

static void
program_free (void *data)
{
  Program *self = data;

  g_clear_pointer (&self->layout, layout_unref);
  g_array_unref (self->steps);
  g_clear_pointer (&self->track, g_array_unref);
  g_clear_pointer (&self->field, g_array_unref);
  g_free (self);
}

Program *
program_open (PartConfig *config, const PartContext *context, GError **error)
{
  Program *self = g_new (Program, 1);

  *self = (Program){ .layout = layout_open (config->values[PARAM_TRACK_LAYOUT].text, context->folder, error),
                     .steps = g_array_new (FALSE, FALSE, sizeof (ProgramStep)) };
  part_config_keep (config, self, program_free);
  return self->layout != NULL ? self : NULL;
}

/* NULL at the end. */
static const char *
take_word (char ***words)
{
  while (**words != NULL && ***words == '\0')
    ++*words;
  return **words != NULL ? *(*words)++ : NULL;
}

static bool
parse_drive (const char *word, int *drive, GError **error)
{
  if (word == NULL || strlen (word) != 1 || *word < '0' || *word > '3')
    return FAIL (error, ERROR_BAD_VALUE, _ ("“select” needs a drive from 0 to 3 after it, as in “select 1”."));
  *drive = *word - '0';
  return true;
}

static bool
parse_steps (GArray *steps, const char *text, Command last, GError **error)
{
  const char *names[] = {
    [COMMAND_FORMAT] = "format", [COMMAND_WRITE] = "write",   [COMMAND_INDEX] = "index", [COMMAND_READ] = "read",
    [COMMAND_SCAN] = "scan",     [COMMAND_SELECT] = "select", [COMMAND_NONE] = NULL
  };
  g_auto (GStrv) words = g_strsplit_set (text, " ,;", -1);
  char **rest = words;
  int command = COMMAND_NONE;

  names[last + 1] = NULL;
  for (const char *word = take_word (&rest); word != NULL; word = take_word (&rest)) {
    int drive = 0;
    if (command == COMMAND_READ)
      return FAIL (error, ERROR_BAD_VALUE,
                   _ ("“read” goes on until the run ends, so nothing can follow it. Put it last."));
    if (!names_choose (word, names, &command, error)
        || (command == COMMAND_SELECT && !parse_drive (take_word (&rest), &drive, error)))
      return false;
    g_array_append_vals (steps, &(ProgramStep){ (Command) command, drive }, 1);
  }
  g_array_append_vals (steps, &(ProgramStep){ COMMAND_NONE, 0 }, 1);
  return true;
}

bool
program_parse (Program *self, const PartConfig *config, Command last, GError **error)
{
  if (!parse_steps (self->steps, config->values[PARAM_COMMANDS].text, last, error))
    return FAIL_IN (error, "commands");
  return true;
}

bool
program_make_images (Program *self, const PartConfig *config, GError **error)
{
  TrackSpec track = track_params_spec (config, self->layout, ""), sector = track;

  sector.sector_count = 1;
  sector.text = config->values[PARAM_SECTOR_TEXT].text;
  if (!track_spec_check (&track, error) || !track_spec_check (&sector, error))
    return false;
  self->track = track_image_format (&track);
  self->field = track_image_data (self->layout, sector.text);
  return true;
}

bool
program_has (const Program *self, Command command)
{
  for (guint i = 0; i < self->steps->len; i++)
    if (program_step (self, i).command == command)
      return true;
  return false;
}

bool
program_is_target (const Part *part, const Sector *sector)
{
  return sector->address.cylinder == part_param (part, PARAM_CYLINDER)
         && sector->address.head == part_param (part, PARAM_HEAD)
         && sector->address.number == part_param (part, PARAM_SECTOR);
}

void
program_report_writing (Part *part, bool formats)
{
  const Layout *layout = ((const Program *) part_data (part))->layout;
  TrackSpec spec = track_params_spec (part_config (part), layout, "");

  if (formats)
    part_report_track (part, &spec);
  else
    part_report_write (part, (SectorAddress){ spec.cylinder, spec.head, (int) part_param (part, PARAM_SECTOR) },
                       layout->sector_size, part_config (part)->values[PARAM_SECTOR_TEXT].text);
}

bool
program_check_size (Part *part, int size)
{
  const Program *self = part_data (part);

  if (size != self->layout->sector_size)
    part_report (part, DIAGNOSTIC_FORBIDDEN, -1,
                 _ ("The sector to write has %d bytes and the layout’s have %d, so nothing was written. Use the "
                    "track’s own layout."),
                 size, self->layout->sector_size);
  return size == self->layout->sector_size;
}

void
program_check_index (Part *part, int index_pin)
{
  if (!part_is_wired (part, index_pin))
    part_report (part, DIAGNOSTIC_WIRING, index_pin,
                 _ ("The controller waits for INDEX, which is open. Wire it to the drive."));
}

void
program_report_no_target (Part *part)
{
  part_report (part, DIAGNOSTIC_FORBIDDEN, -1,
               _ ("No header has the cylinder, head and sector to write, so nothing was written. Check them "
                  "against the track."));
}

void
program_report_short_track (Part *part, int index_pin, guint bytes_written)
{
  const Program *self = part_data (part);

  part_report (
    part, DIAGNOSTIC_FORBIDDEN, index_pin,
    _ ("The index came after %u of the track’s %u bytes, so the last sectors are lost. Lower “sectors”."),
    bytes_written, self->track->len);
}
