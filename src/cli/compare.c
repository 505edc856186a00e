#include "cli/command.h"

static ExitStatus
compare_main (G_GNUC_UNUSED const Command *command, G_GNUC_UNUSED GStrv *arguments, GError **error)
{
  g_set_error (error, PLATTER_ERROR, ERROR_USAGE, "This command is yet to be written.");
  return EXIT_UNUSABLE;
}

const Command compare_command = { "compare", "", "", compare_main };
