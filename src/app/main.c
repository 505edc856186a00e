#include "app/application.h"
#include "base/i18n.h"
#include "base/machine.h"

#include <signal.h>

int
main (int argc, char **argv)
{
  machine_fit_heap ();
  i18n_init ();
  /* GTK would otherwise set the locale again, and numbers in files would get its decimal comma. */
  gtk_disable_setlocale ();
  /* A limit on the size of files must fail a save, and not end the program with the work in it. */
  signal (SIGXFSZ, SIG_IGN);
  g_set_application_name ("Platterscope");

  g_autoptr (GApplication) application = application_new ();
  return g_application_run (application, argc, argv);
}
