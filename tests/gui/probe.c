/* Preloaded into the app by probe.py. It fences the app in, so that random input reaches no hardware, no other
 * program and no file of the user's, and it obeys one order for each line of standard input. */
#define _GNU_SOURCE

#include <dlfcn.h>
#include <gdk/x11/gdkx.h>
#include <glib-unix.h>
#include <gtk/gtk.h>
#include <malloc.h>

#define REAL(function) ((__typeof__ (&(function))) dlsym (RTLD_NEXT, #function))

static GtkNativeDialog *chooser; /* waits for the order "choose" */
static GFile *chosen;
static int n_tasks;
static GSList *seen; /* the windows that have shown and are not yet freed */

#ifdef WITH_SIGROK
#include <libsigrok/libsigrok.h>

struct sr_dev_driver **
sr_driver_list (const struct sr_context *context)
{
  struct sr_dev_driver **drivers = REAL (sr_driver_list) (context);

  /* In place, since libsigrok frees what this gives. */
  for (size_t i = 0; drivers != NULL && drivers[i] != NULL; i++) {
    struct sr_dev_driver *driver = g_steal_pointer (&drivers[i]);
    if (g_str_equal (driver->name, "demo"))
      drivers[0] = driver;
  }
  return drivers;
}

GSList *
sr_driver_scan (struct sr_dev_driver *driver, GSList *options)
{
  if (!g_str_equal (driver->name, "demo"))
    g_error ("The app would have scanned for %s", driver->name);
  return REAL (sr_driver_scan) (driver, options);
}
#endif

/* A link opens nothing. */
void
g_app_info_launch_default_for_uri_async (G_GNUC_UNUSED const char *uri, G_GNUC_UNUSED GAppLaunchContext *context,
                                         G_GNUC_UNUSED GCancellable *cancellable,
                                         G_GNUC_UNUSED GAsyncReadyCallback callback, G_GNUC_UNUSED void *data)
{
}

/* No file chooser ever shows, so the only files chosen are those that an order names. */
void
gtk_native_dialog_show (GtkNativeDialog *self)
{
  g_set_weak_pointer (&chooser, self);
}

GFile *
gtk_file_chooser_get_file (GtkFileChooser *self)
{
  return GTK_IS_NATIVE_DIALOG (self) && chosen != NULL ? g_object_ref (chosen) : NULL;
}

GListModel *
gtk_file_chooser_get_files (GtkFileChooser *self)
{
  GListStore *files = g_list_store_new (G_TYPE_FILE);
  g_autoptr (GFile) file = gtk_file_chooser_get_file (self);

  if (file != NULL)
    g_list_store_append (files, file);
  return G_LIST_MODEL (files);
}

static void
on_task_completed (void)
{
  g_atomic_int_add (&n_tasks, -1);
}

void
g_task_run_in_thread (GTask *task, GTaskThreadFunc work)
{
  g_atomic_int_inc (&n_tasks);
  g_signal_connect (task, "notify::completed", on_task_completed, NULL);
  REAL (g_task_run_in_thread) (task, work);
}

static size_t
heap_in_use (void)
{
  size_t (*ask_sanitizer) (void) = dlsym (RTLD_DEFAULT, "__sanitizer_get_current_allocated_bytes");

  return ask_sanitizer != NULL ? ask_sanitizer () : mallinfo2 ().uordblks + mallinfo2 ().hblkhd;
}

static bool
takes_input (GtkWidget *widget)
{
  return gtk_widget_get_focusable (widget)
         || (gtk_widget_get_first_child (widget) == NULL && g_str_has_prefix (G_OBJECT_TYPE_NAME (widget), "App"));
}

/* Adds the parts of the widgets that show, in the surface's pixels, and collects the open popovers. */
static void
add_targets (GString *answer, GtkWidget *parent, graphene_rect_t clip, GPtrArray *natives)
{
  GtkNative *native = gtk_widget_get_native (parent);
  double x, y;

  gtk_native_get_surface_transform (native, &x, &y);
  for (GtkWidget *child = gtk_widget_get_first_child (parent); child != NULL;
       child = gtk_widget_get_next_sibling (child)) {
    graphene_rect_t box;

    if (!gtk_widget_get_mapped (child) || !gtk_widget_is_sensitive (child))
      continue;
    if (GTK_IS_NATIVE (child)) {
      if (GTK_IS_POPOVER (child))
        g_ptr_array_add (natives, child);
    } else if (gtk_widget_compute_bounds (child, GTK_WIDGET (native), &box)
               && graphene_rect_intersection (&box, &clip, &box)) {
      if (takes_input (child))
        g_string_append_printf (
          answer, "|%s %d %d %d %d", G_OBJECT_TYPE_NAME (GTK_IS_MENU_BUTTON (parent) ? parent : child),
          (int) (box.origin.x + x), (int) (box.origin.y + y), (int) box.size.width, (int) box.size.height);
      add_targets (answer, child, box, natives);
    }
  }
}

/* Oldest first. */
static GPtrArray *
list_windows (void)
{
  GListModel *all = gtk_window_get_toplevels ();
  GPtrArray *windows = g_ptr_array_new ();

  for (guint i = 0; i < g_list_model_get_n_items (all); i++) {
    g_autoptr (GtkWidget) window = g_list_model_get_item (all, i);
    if (gtk_widget_get_mapped (window))
      g_ptr_array_add (windows, window);
  }
  return windows;
}

static void
forget (G_GNUC_UNUSED void *data, GObject *native)
{
  seen = g_slist_remove (seen, native);
}

static void
list_closed (GString *answer)
{
  for (const GSList *each = seen; each != NULL; each = each->next)
    if (!gtk_widget_get_realized (each->data))
      g_string_append_printf (answer, "\twindow %s 0", G_OBJECT_TYPE_NAME (each->data));
}

static void
look (GString *answer)
{
  g_autoptr (GPtrArray) natives = list_windows ();

  for (guint i = 0; i < natives->len; i++) {
    GtkWidget *native = natives->pdata[i];
    const char *kind = GTK_IS_POPOVER (native)                      ? "popover"
                       : gtk_window_get_modal (GTK_WINDOW (native)) ? "modal"
                                                                    : "window";

    if (GTK_IS_WINDOW (native) && g_slist_find (seen, native) == NULL) {
      seen = g_slist_prepend (seen, native);
      g_object_weak_ref (G_OBJECT (native), forget, NULL);
    }
    g_string_append_printf (answer, "\t%s %s %lu", kind, G_OBJECT_TYPE_NAME (native),
                            gdk_x11_surface_get_xid (gtk_native_get_surface (GTK_NATIVE (native))));
    add_targets (answer, native, GRAPHENE_RECT_INIT (0, 0, 4000, 4000), natives);
  }
}

static void
choose (const char *path)
{
  g_autoptr (GtkNativeDialog) dialog = chooser != NULL ? g_object_ref (chooser) : NULL;

  g_clear_weak_pointer (&chooser);
  chosen = *path != '\0' ? g_file_new_for_path (path) : NULL;
  if (dialog != NULL)
    g_signal_emit_by_name (dialog, "response", chosen != NULL ? GTK_RESPONSE_ACCEPT : GTK_RESPONSE_CANCEL);
  g_clear_object (&chosen);
}

/* "NUMBER ACTION" or "NUMBER ACTION::TARGET" */
static void
activate (const char *text)
{
  g_autoptr (GPtrArray) windows = list_windows ();
  char *detailed;
  guint64 number = g_ascii_strtoull (text, &detailed, 10);
  g_auto (GStrv) words = g_strsplit (detailed + 1, "::", 2);

  if (number < windows->len)
    gtk_widget_activate_action (windows->pdata[number], words[0], words[1] != NULL ? "s" : NULL, words[1]);
}

static void
describe_chooser (GString *answer)
{
  GtkFileChooserAction action = gtk_file_chooser_get_action (GTK_FILE_CHOOSER (chooser));
  g_autofree char *name =
    action == GTK_FILE_CHOOSER_ACTION_SAVE ? gtk_file_chooser_get_current_name (GTK_FILE_CHOOSER (chooser)) : NULL;

  if (name != NULL)
    g_string_append_printf (answer, "save%s", strrchr (name, '.') != NULL ? strrchr (name, '.') : "");
  else
    g_string_append (answer, action == GTK_FILE_CHOOSER_ACTION_OPEN ? "open" : "folder");
}

/* Every answer has the tasks at work, the heap and the waiting chooser. Two go on with surfaces. */
static gboolean
on_order (G_GNUC_UNUSED int descriptor, G_GNUC_UNUSED GIOCondition condition, G_GNUC_UNUSED void *data)
{
  char line[PATH_MAX];

  if (fgets (line, sizeof line, stdin) == NULL)
    _exit (EXIT_FAILURE);
  line[strcspn (line, "\n")] = '\0';
  if (g_str_has_prefix (line, "choose "))
    choose (strchr (line, ' ') + 1);
  else if (g_str_has_prefix (line, "activate "))
    activate (strchr (line, ' ') + 1);
  else if (g_str_has_prefix (line, "notify "))
    g_object_notify (G_OBJECT (gtk_settings_get_default ()), strchr (line, ' ') + 1);

  g_autoptr (GString) answer = g_string_new (NULL);
  g_string_printf (answer, "Probe: %d %zu ", g_atomic_int_get (&n_tasks), heap_in_use ());
  if (chooser != NULL)
    describe_chooser (answer);
  if (g_str_equal (line, "look"))
    look (answer);
  else if (g_str_equal (line, "list closed"))
    list_closed (answer);
  g_print ("%s\n", answer->str);
  return G_SOURCE_CONTINUE;
}

/* Orders wait for the input that came before them, but endless drawing cannot hold them up. */
__attribute__ ((constructor)) static void
start (void)
{
  g_unsetenv ("LD_PRELOAD");
  g_unix_fd_add_full (GDK_PRIORITY_REDRAW, STDIN_FILENO, G_IO_IN | G_IO_HUP, on_order, NULL, NULL);
}
