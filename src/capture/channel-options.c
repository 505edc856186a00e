#include "capture/channel-options.h"

#include <string.h>

GStrv
channel_options_split (const ImportOptions *options, ImportKey key)
{
  const char *text = import_options_text (options, key);
  g_autoptr (GStrvBuilder) items = g_strv_builder_new ();
  g_autoptr (GString) item = g_string_new (NULL);

  for (const char *at = text; at != NULL; at = *at != '\0' ? at + 1 : NULL) {
    if (*at != ';' && *at != '\0') {
      at += g_str_has_prefix (at, "\\;");
      g_string_append_c (item, *at);
      continue;
    }
    if (*g_strstrip (item->str) != '\0')
      g_strv_builder_add (items, item->str);
    g_string_truncate (item, 0);
  }
  return g_strv_builder_end (items);
}

/* `volts` may be NULL. */
static void
append_item (GString *list, const char *name, const char *volts)
{
  g_autoptr (GString) item = g_string_new (name);

  if (volts != NULL)
    g_string_append_printf (item, "=%s", volts);
  g_string_replace (item, ";", "\\;", 0);
  g_string_append_printf (list, "%s%s", list->len > 0 ? "; " : "", item->str);
}

char *
channel_options_volts (const ImportOptions *options, ImportKey key, const Capture *capture, const Channel *channel)
{
  g_auto (GStrv) items = channel_options_split (options, key);
  const char *own = NULL, *common = NULL;

  for (char **item = items; *item != NULL; item++) {
    char *equals = strrchr (*item, '=');
    if (equals == NULL) {
      common = common != NULL ? common : *item;
      continue;
    }
    *equals = '\0';
    if (capture_find_channel (capture, g_strchomp (*item), NULL) == channel)
      own = g_strchug (equals + 1);
  }
  return g_strdup (own != NULL ? own : common != NULL ? common : "");
}

void
channel_options_set_volts (ImportOptions *options, ImportKey key, const Capture *capture, const Channel *channel,
                           const char *text)
{
  g_autoptr (GString) list = g_string_new (NULL);

  for (guint i = 0; i < capture->channels->len; i++) {
    const Channel *each = capture->channels->pdata[i];
    if (each->kind != CHANNEL_ANALOG)
      continue;
    g_autofree char *volts =
      each == channel ? g_strdup (text) : channel_options_volts (options, key, capture, each);
    if (*g_strstrip (volts) != '\0')
      append_item (list, each->name, volts);
  }
  import_options_set (options, key, list->str);
}

bool
channel_options_inverts (const ImportOptions *options, const Capture *capture, const Channel *channel)
{
  g_auto (GStrv) names = channel_options_split (options, IMPORT_INVERT);

  for (char **name = names; *name != NULL; name++)
    if (g_str_equal (*name, "*") || capture_find_channel (capture, *name, NULL) == channel)
      return true;
  return false;
}

void
channel_options_set_inverts (ImportOptions *options, const Capture *capture, const Channel *channel, bool inverts)
{
  g_auto (GStrv) names = channel_options_split (options, IMPORT_INVERT);
  bool has_all = g_strv_contains ((const char *const *) names, "*");
  g_autoptr (GString) list = g_string_new (NULL);

  for (guint i = 0; has_all && i < capture->channels->len; i++)
    if (capture->channels->pdata[i] != channel)
      append_item (list, ((const Channel *) capture->channels->pdata[i])->name, NULL);
  for (char **name = names; !has_all && *name != NULL; name++)
    if (capture_find_channel (capture, *name, NULL) != channel)
      append_item (list, *name, NULL);
  if (inverts)
    append_item (list, channel->name, NULL);
  import_options_set (options, IMPORT_INVERT, list->str);
}
