#include "base/names.h"

#include "base/i18n.h"

#include <string.h>

enum { LONGEST_COMPARED = 64, MOST_LISTED = 12, LONGEST_EXCERPT = 48 };

int
names_compare (const char *a, const char *b)
{
  while (*a != '\0' && *b != '\0') {
    if (g_ascii_isdigit (*a) && g_ascii_isdigit (*b)) {
      size_t a_digits = strspn (a, "0123456789"), b_digits = strspn (b, "0123456789");
      if (a_digits != b_digits)
        return a_digits < b_digits ? -1 : 1;
    }
    if (*a != *b)
      break;
    a++;
    b++;
  }
  return (guchar) *a - (guchar) *b;
}

int
names_compare_items (const void *a, const void *b)
{
  return names_compare (*(const char *const *) a, *(const char *const *) b);
}

static size_t
edit_distance (const char *a, const char *b)
{
  size_t a_length = strnlen (a, LONGEST_COMPARED), b_length = strnlen (b, LONGEST_COMPARED);
  size_t row[LONGEST_COMPARED + 1];

  for (size_t j = 0; j <= LONGEST_COMPARED; j++)
    row[j] = j;
  for (size_t i = 1; i <= a_length; i++) {
    size_t diagonal = row[0]++;
    for (size_t j = 1; j <= b_length; j++) {
      size_t replace = diagonal + (g_ascii_tolower (a[i - 1]) != g_ascii_tolower (b[j - 1]));
      diagonal = row[j];
      row[j] = MIN (replace, MIN (row[j], row[j - 1]) + 1);
    }
  }
  return row[b_length];
}

char *
names_suggest (const char *typed, const char *const *known, size_t n_known)
{
  const char *nearest = NULL;
  size_t least = G_MAXSIZE;

  for (size_t i = 0; i < n_known; i++) {
    /* A missing overbar is the likeliest slip of all. */
    size_t distance = edit_distance (typed + (*typed == '/'), known[i] + (*known[i] == '/'));
    if (distance < least) {
      least = distance;
      nearest = known[i];
    }
  }
  if (nearest == NULL)
    return g_strdup (_ ("There are none to choose from."));
  if (least * 2 <= MAX (strlen (typed), strlen (nearest)))
    return g_strdup_printf (_ ("Did you mean “%s”?"), nearest);

  g_autoptr (GString) list = g_string_new (NULL);
  for (size_t i = 0; i < MIN (n_known, MOST_LISTED); i++)
    g_string_append_printf (list, "%s%s", i > 0 ? ", " : "", known[i]);
  if (n_known > MOST_LISTED)
    return g_strdup_printf (_ ("The nearest is “%s”; the choices begin: %s…"), nearest, list->str);
  return g_strdup_printf (_ ("Choose from: %s."), list->str);
}

char *
names_excerpt (const char *text)
{
  g_autofree char *valid = g_utf8_make_valid (text, (gssize) strnlen (text, LONGEST_EXCERPT * 4 + 4));

  for (char *c = valid; *c != '\0'; c++)
    if (g_ascii_iscntrl (*c))
      *c = ' ';
  if (g_utf8_strlen (valid, -1) <= LONGEST_EXCERPT)
    return g_steal_pointer (&valid);
  *g_utf8_offset_to_pointer (valid, LONGEST_EXCERPT) = '\0';
  return g_strconcat (valid, "…", NULL);
}

bool
names_choose (const char *typed, const char *const *choices, int *index, GError **error)
{
  g_autofree char *bare = g_strstrip (g_strdup (typed));

  for (int i = 0; choices[i] != NULL; i++)
    if (g_ascii_strcasecmp (bare, choices[i]) == 0) {
      *index = i;
      return true;
    }
  g_autofree char *shown = names_excerpt (typed);
  g_autofree char *list = g_strjoinv (", ", (GStrv) choices);
  return FAIL (error, ERROR_BAD_VALUE, _ ("“%s” is not a choice here. Use one of: %s."), shown, list);
}

bool
names_is_slip (const char *typed, const char *meant)
{
  return edit_distance (typed, meant) <= 1;
}
