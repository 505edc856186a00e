#include "base/machine.h"
#include "base/names.h"
#include "cli/command.h"
#include "cli/table.h"

#include <errno.h>
#include <malloc.h>
#include <signal.h>
#include <stdlib.h>

static const Command *const commands[] = { &run_command,     &read_command,    &info_command,   &convert_command,
                                           &compare_command, &acquire_command, &render_command, &plot_command,
                                           &sweep_command,   &encode_command,  &parts_command,  &examples_command,
                                           &lesson_command };

static void
print_help (void)
{
  Table *table = table_new (_ ("Command"), _ ("What it does"), NULL);

  print_line (stdout, _ ("Platterscope simulates disk read and write chips. “platterscope-cli COMMAND --help” "
                         "lists a command’s options."));
  for (size_t i = 0; i < G_N_ELEMENTS (commands); i++) {
    table_add (table, "%s %s", commands[i]->name, commands[i]->operand);
    table_add (table, "%s", _ (commands[i]->summary));
  }
  table_print (table);
}

static ExitStatus
dispatch (GStrv *arguments, GError **error)
{
  const char *name = (*arguments)[0], *known[G_N_ELEMENTS (commands)];

  if (name == NULL) {
    g_set_error (error, PLATTER_ERROR, ERROR_USAGE, _ ("No command was given. See “platterscope-cli --help”."));
    return EXIT_UNUSABLE;
  }
  if (g_strv_contains ((const char *const[]){ "--help", "-h", "help", NULL }, name)) {
    print_help ();
    return EXIT_DONE;
  }
  if (g_str_equal (name, "--version")) {
    puts ("platterscope-cli " APP_VERSION);
    return EXIT_DONE;
  }
  for (size_t i = 0; i < G_N_ELEMENTS (commands); i++) {
    known[i] = commands[i]->name;
    if (g_str_equal (name, known[i]))
      return commands[i]->run (commands[i], arguments, error);
  }

  g_autofree char *hint = names_suggest (name, known, G_N_ELEMENTS (known));
  g_set_error (error, PLATTER_ERROR, ERROR_USAGE, _ ("There is no command “%s”. %s"), name, hint);
  return EXIT_UNUSABLE;
}

/* At exit, since GLib ends the program itself after printing a command's help. */
static void
check_output (void)
{
  if (fflush (stdout) == 0 && !ferror (stdout))
    return;

  g_autofree char *message =
    g_strdup_printf (_ ("Cannot write the output: %s. Check that the disk has room."), g_strerror (errno));
  print_line (stderr, "platterscope-cli: %s", message);
  _Exit (EXIT_UNUSABLE);
}

int
main (int argc, char **argv)
{
  g_auto (GStrv) arguments = g_strdupv (argv + (argc > 0));
  g_autoptr (GError) error = NULL;

#ifdef M_MXFAST
  /* Otherwise the many small pieces of a large file's JSON stay apart when freed, and scatter what comes next. */
  mallopt (M_MXFAST, 0);
#endif
  machine_fit_heap ();
  i18n_init ();
  /* A limit on the size of files is then an error like a full disk. */
  signal (SIGXFSZ, SIG_IGN);
  atexit (check_output);
  ExitStatus status = dispatch (&arguments, &error);
  command_name_flag (&error);
  if (error == NULL)
    return (int) status;
  print_line (stderr, "platterscope-cli: %s", error->message);
  return EXIT_UNUSABLE;
}
