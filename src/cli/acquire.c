#include "cli/command.h"

static ExitStatus
acquire_main (G_GNUC_UNUSED const Command *command, G_GNUC_UNUSED GStrv *arguments, GError **error)
{
  g_set_error (error, PLATTER_ERROR, ERROR_USAGE, "This command is yet to be written.");
  return EXIT_UNUSABLE;
}

const Command acquire_command = { "acquire", "", "", acquire_main };
