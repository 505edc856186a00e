#include "app/recent.h"

#include "app/menus.h"
#include "config.h"

enum { MOST_IN_MENU = 8 };

void
recent_remember (const Contents *contents)
{
  if (contents_source (contents) == NULL)
    return;

  g_autofree char *uri = g_filename_to_uri (contents_source (contents), NULL, NULL);
  GtkRecentData data = {
    .mime_type = (char *) (contents->path != NULL ? "application/json" : "application/octet-stream"),
    .app_name = (char *) APP_ID,
    .app_exec = (char *) "platterscope %f",
  };
  gtk_recent_manager_add_full (gtk_recent_manager_get_default (), uri, &data);
}

static int
compare_newest_first (const void *a, const void *b)
{
  return g_date_time_compare (gtk_recent_info_get_modified ((GtkRecentInfo *) b),
                              gtk_recent_info_get_modified ((GtkRecentInfo *) a));
}

GPtrArray *
recent_list (guint most)
{
  GList *all = g_list_sort (gtk_recent_manager_get_items (gtk_recent_manager_get_default ()), compare_newest_first);
  GPtrArray *files = g_ptr_array_new_with_free_func (g_object_unref);

  for (const GList *link = all; link != NULL && files->len < most; link = link->next)
    if (gtk_recent_info_has_application (link->data, APP_ID) && gtk_recent_info_exists (link->data))
      g_ptr_array_add (files, g_file_new_for_uri (gtk_recent_info_get_uri (link->data)));
  g_list_free_full (all, (GDestroyNotify) gtk_recent_info_unref);
  return files;
}

void
recent_fill_menu (GMenu *menu)
{
  g_autoptr (GPtrArray) files = recent_list (MOST_IN_MENU);

  g_menu_remove_all (menu);
  for (guint i = 0; i < files->len; i++) {
    g_autofree char *name = g_filename_display_basename (g_file_peek_path (files->pdata[i]));
    g_autofree char *uri = g_file_get_uri (files->pdata[i]);

    menu_append_plain (menu, name, "win.open-uri", g_variant_new_string (uri));
  }
}
