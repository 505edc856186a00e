#include "capture/unique-names.h"

struct UniqueNames {
  GHashTable *taken; /* name -> the last number added to it, so that many repeats stay cheap */
};

UniqueNames *
unique_names_new (void)
{
  UniqueNames *self = g_new (UniqueNames, 1);

  self->taken = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  return self;
}

void
unique_names_free (UniqueNames *self)
{
  g_hash_table_unref (self->taken);
  g_free (self);
}

bool
unique_names_claim (UniqueNames *self, const char *name)
{
  return !g_hash_table_contains (self->taken, name)
         && g_hash_table_insert (self->taken, g_strdup (name), GUINT_TO_POINTER (1));
}

const char *
unique_names_make (UniqueNames *self, const char *name)
{
  guint number = GPOINTER_TO_UINT (g_hash_table_lookup (self->taken, name));
  char *made = g_strdup (name);

  while (g_hash_table_contains (self->taken, made)) {
    g_free (made);
    made = g_strdup_printf ("%s_%u", name, ++number);
  }
  g_hash_table_insert (self->taken, made, GUINT_TO_POINTER (1));
  if (number > 0)
    g_hash_table_insert (self->taken, g_strdup (name), GUINT_TO_POINTER (number));
  return made;
}
