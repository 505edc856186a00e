#include "lab/compare/pairing.h"

#include "base/i18n.h"
#include "base/names.h"

#include <string.h>

const char *const tie_names[] = { "", "low", "high", NULL };

/* From the least alike to the most. */
typedef enum {
  LIKE_NOT,
  LIKE_BUT_FOR_BAR, /* RST and /RST */
  LIKE_BY_LETTER,   /* nRST and /RST; a letter may as well belong to the name, as in NRZ */
  LIKE_BY_NUMBER,   /* "pin 19" */
  LIKE_IN_SPELLING, /* rst_n and /RST */
  LIKE_BUT_FOR_CASE,
  LIKE_EXACTLY,
} Likeness;

typedef struct {
  const char *text;
  char *stem; /* in lower case, without punctuation or a mark of being active low */
  bool is_low;
} Spelling;

/* With and without its scopes. */
typedef struct {
  const SideSignal *signal;
  Spelling whole, leaf;
  int pin_number; /* that the name gives, or 0 */
} Name;

static bool
cut_low_mark (char *text)
{
  static const char *const prefixes[] = { "/", "\\", "~", "!", "¬", "#", "*", "-", "_", "n_", "not_", "not " };
  static const char *const suffixes[] = { "/",  "\\", "#",  "*",    "-",    "'",    "_",  "~",
                                          "_n", "_l", "_b", "_bar", " bar", "-bar", "-n", "-l" };
  size_t length = strlen (text);

  for (size_t i = 0; i < G_N_ELEMENTS (prefixes); i++)
    if (g_str_has_prefix (text, prefixes[i]) && length > strlen (prefixes[i])) {
      memset (text, ' ', strlen (prefixes[i]));
      return true;
    }
  for (size_t i = 0; i < G_N_ELEMENTS (suffixes); i++)
    if (g_str_has_suffix (text, suffixes[i]) && length > strlen (suffixes[i])) {
      text[length - strlen (suffixes[i])] = '\0';
      return true;
    }
  return false;
}

static Spelling
spelling_new (const char *text)
{
  enum { COMBINING_MACRON = 0x304, COMBINING_OVERLINE = 0x305 };

  g_autofree char *valid = g_utf8_make_valid (text, -1), *folded = g_utf8_casefold (g_strstrip (valid), -1);
  GString *stem = g_string_new (NULL);
  bool is_low = cut_low_mark (folded);

  for (const char *next = folded; *next != '\0'; next = g_utf8_next_char (next)) {
    gunichar letter = g_utf8_get_char (next);
    is_low |= letter == COMBINING_MACRON || letter == COMBINING_OVERLINE;
    if (g_unichar_isalnum (letter))
      g_string_append_unichar (stem, letter);
  }
  return (Spelling){ text, g_string_free (stem, FALSE), is_low };
}

static Name
name_new (const char *text, const SideSignal *signal)
{
  const char *dot = strrchr (text, '.');
  Name self = { signal, spelling_new (text), spelling_new (dot != NULL ? dot + 1 : text) };
  guint64 number;

  if (g_str_has_prefix (self.leaf.stem, "pin")
      && g_ascii_string_to_unsigned (self.leaf.stem + strlen ("pin"), 10, 1, G_MAXINT, &number, NULL))
    self.pin_number = (int) number;
  return self;
}

static void
name_clear (void *data)
{
  g_free (((Name *) data)->whole.stem);
  g_free (((Name *) data)->leaf.stem);
}

static GArray *
list_names (const Side *side)
{
  GArray *names = g_array_new (FALSE, FALSE, sizeof (Name));

  g_array_set_clear_func (names, name_clear);
  for (guint i = 0; i < side->signals->len; i++) {
    const SideSignal *signal = side->signals->pdata[i];
    Name name = name_new (signal->name, signal);
    g_array_append_val (names, name);
  }
  return names;
}

static bool
adds_low_letter (const char *longer, const char *stem)
{
  static const char *const endings[] = { "n", "b", "l", "bar", NULL };

  return (*longer == 'n' && g_str_equal (longer + 1, stem))
         || (g_str_has_prefix (longer, stem) && g_strv_contains (endings, longer + strlen (stem)));
}

static Likeness
liken (const Spelling *a, const Spelling *b)
{
  if (*a->stem == '\0' || !g_str_equal (a->stem, b->stem)) {
    if (*a->stem == '\0' || *b->stem == '\0')
      return g_str_equal (a->text, b->text) ? LIKE_EXACTLY : LIKE_NOT;
    return a->is_low != b->is_low && adds_low_letter (a->is_low ? b->stem : a->stem, a->is_low ? a->stem : b->stem)
             ? LIKE_BY_LETTER
             : LIKE_NOT;
  }
  if (g_ascii_strcasecmp (a->text, b->text) == 0)
    return g_str_equal (a->text, b->text) ? LIKE_EXACTLY : LIKE_BUT_FOR_CASE;
  return a->is_low == b->is_low ? LIKE_IN_SPELLING : LIKE_BUT_FOR_BAR;
}

/* Of two equal likenesses, the one that drops fewer scopes ranks higher. 0 for none. */
static int
rank (const Name *a, const Name *b)
{
  enum { SCOPES = 3 };

  int whole = (int) liken (&a->whole, &b->whole), leaves = (int) liken (&a->leaf, &b->leaf);
  int one_scoped = (int) MAX (liken (&a->whole, &b->leaf), liken (&a->leaf, &b->whole));

  if (b->pin_number > 0 && a->signal != NULL && a->signal->pin_number == b->pin_number)
    whole = MAX (whole, LIKE_BY_NUMBER);
  if (whole + one_scoped + leaves == 0)
    return 0;
  return MAX (whole * SCOPES + 2, MAX (one_scoped * SCOPES + 1, leaves * SCOPES));
}

/* The index of the signal that the user means, or -1. */
static int
look_up (const Side *side, const GArray *names, const char *typed, GError **error)
{
  Name wanted = name_new (typed, NULL);
  guint64 number = 0;
  int found = -1, rival = -1, best = 0;

  g_ascii_string_to_unsigned (typed, 10, 1, G_MAXINT, &number, NULL);
  for (guint i = 0; i < names->len; i++) {
    const Name *name = &g_array_index (names, Name, i);
    int likeness = number > 0 && name->signal->pin_number == (int) number ? G_MAXINT : rank (name, &wanted);
    if (likeness > best) {
      best = likeness;
      found = (int) i;
      rival = -1;
    } else if (likeness == best && found >= 0) {
      rival = (int) i;
    }
  }
  name_clear (&wanted);
  if (found >= 0 && rival < 0)
    return found;

  g_autofree const char **known = g_new (const char *, names->len + 1);
  for (guint i = 0; i < names->len; i++)
    known[i] = g_array_index (names, Name, i).signal->name;
  g_autofree char *shown = names_excerpt (typed), *hint = names_suggest (typed, known, names->len);
  if (found >= 0)
    g_set_error (error, PLATTER_ERROR, ERROR_UNKNOWN_NAME,
                 _ ("In “%s”, “%s” could mean “%s” or “%s”. Give the whole name."), side->name, shown, known[found],
                 known[rival]);
  else
    g_set_error (error, PLATTER_ERROR, ERROR_UNKNOWN_NAME, _ ("“%s” has no signal “%s”. %s"), side->name, shown,
                 hint);
  return -1;
}

typedef struct {
  const Side *a, *b;
  GArray *a_names, *b_names;
  Pairing *pairings;
  bool *a_settled, *b_taken;
  bool *a_left_out; /* by the user, and has not yet taken its likeliest partner with it */
} Matcher;

/* A name may hold an equals sign itself. */
static const char *
find_equals (const Side *a, const char *text)
{
  for (guint i = 0; i < a->signals->len; i++) {
    const char *name = ((const SideSignal *) a->signals->pdata[i])->name;
    if (strchr (name, '=') != NULL && g_str_has_prefix (text, name) && text[strlen (name)] == '=')
      return text + strlen (name);
  }
  return strchr (text, '=');
}

static bool
apply (Matcher *self, const char *text, GError **error)
{
  const char *equals = find_equals (self->a, text);
  if (equals == NULL)
    return FAIL (error, ERROR_USAGE,
                 _ ("Write it as a name in A, an equals sign and a name in B, such as CLK=D0."));

  g_autofree char *left = g_strndup (text, equals - text);
  int index = look_up (self->a, self->a_names, left, error);
  if (index < 0)
    return false;
  self->a_settled[index] = true;
  self->pairings[index] = (Pairing){ 0 };
  if (equals[1] == '\0')
    return true;

  const SideSignal *signal = self->a->signals->pdata[index];
  int tie = TIE_NONE;
  bool can_tie = signal->trace == NULL && signal->is_input && names_choose (equals + 1, tie_names, &tie, NULL);
  int partner = look_up (self->b, self->b_names, equals + 1, can_tie ? NULL : error);
  if (partner < 0) {
    self->pairings[index].tie = (Tie) tie;
    return can_tie;
  }
  self->pairings[index].partner = self->b->signals->pdata[partner];
  self->b_taken[partner] = true;
  return true;
}

typedef struct {
  int rank;
  guint a, b;
} Candidate;

static int
compare_candidates (const void *first, const void *second)
{
  return ((const Candidate *) second)->rank - ((const Candidate *) first)->rank;
}

/* Probes are not pins, so they are paired only on request. */
static void
add_candidate (const Matcher *self, GArray *candidates, guint a, guint b)
{
  const Name *name = &g_array_index (self->a_names, Name, a), *other = &g_array_index (self->b_names, Name, b);
  Candidate candidate = { name->signal->is_probe || other->signal->is_probe ? 0 : rank (name, other), a, b };

  if (candidate.rank > 0)
    g_array_append_val (candidates, candidate);
}

/* Those of the very same name, which rank highest. Finding them first spares two large dumps of one design the
 * search through every pair. */
static GArray *
list_namesakes (const Matcher *self)
{
  GArray *candidates = g_array_new (FALSE, FALSE, sizeof (Candidate));
  g_autoptr (GHashTable) places =
    g_hash_table_new_full (g_str_hash, g_str_equal, NULL, (GDestroyNotify) g_array_unref);

  for (guint b = 0; b < self->b_names->len; b++) {
    const char *text = g_array_index (self->b_names, Name, b).whole.text;
    if (!g_hash_table_contains (places, text))
      g_hash_table_insert (places, (char *) text, g_array_new (FALSE, FALSE, sizeof b));
    g_array_append_val (g_hash_table_lookup (places, text), b);
  }
  for (guint a = 0; a < self->a_names->len; a++) {
    const GArray *same = g_hash_table_lookup (places, g_array_index (self->a_names, Name, a).whole.text);
    for (guint i = 0; same != NULL && i < same->len; i++)
      add_candidate (self, candidates, a, g_array_index (same, guint, i));
  }
  return candidates;
}

/* Among those that are still free. The best come first, and equals stay in A's order. */
static GArray *
list_alike (const Matcher *self)
{
  GArray *candidates = g_array_new (FALSE, FALSE, sizeof (Candidate));

  for (guint a = 0; a < self->a_names->len; a++)
    for (guint b = 0; b < self->b_names->len && (!self->a_settled[a] || self->a_left_out[a]); b++)
      if (!self->b_taken[b])
        add_candidate (self, candidates, a, b);
  g_array_sort (candidates, compare_candidates);
  return candidates;
}

/* Another signal that fits as well, and is not an alias. */
static const SideSignal *
find_rival (const Matcher *self, const Candidate *first, const Candidate *end)
{
  const SideSignal *chosen = self->b->signals->pdata[first->b];

  for (const Candidate *next = first + 1; next < end && next->rank == first->rank && next->a == first->a; next++) {
    const SideSignal *other = self->b->signals->pdata[next->b];
    if (!self->b_taken[next->b] && other->trace != chosen->trace)
      return other;
  }
  return NULL;
}

static void
pair_up (Matcher *self, const GArray *candidates, GPtrArray *notes)
{
  for (guint i = 0; i < candidates->len; i++) {
    const Candidate *candidate = &g_array_index (candidates, Candidate, i);
    /* The channel of a signal that the user left out must not go to the next best. */
    if (self->a_left_out[candidate->a] && !self->b_taken[candidate->b]) {
      self->b_taken[candidate->b] = true;
      self->a_left_out[candidate->a] = false;
    }
    if (self->a_settled[candidate->a] || self->b_taken[candidate->b])
      continue;

    const SideSignal *partner = self->b->signals->pdata[candidate->b];
    const SideSignal *rival = find_rival (self, candidate, candidate + (candidates->len - i));
    self->a_settled[candidate->a] = true;
    self->b_taken[candidate->b] = rival == NULL;
    if (rival == NULL)
      self->pairings[candidate->a].partner = partner;
    else
      g_ptr_array_add (notes,
                       g_strdup_printf (_ ("“%s” could go with “%s” or “%s”, so it is left out. Choose one."),
                                        ((const SideSignal *) self->a->signals->pdata[candidate->a])->name,
                                        partner->name, rival->name));
  }
}

static void
pair_by_name (Matcher *self, GPtrArray *notes)
{
  g_autoptr (GArray) namesakes = list_namesakes (self);

  for (guint i = 0; i < self->a_names->len; i++)
    self->a_left_out[i] = self->a_settled[i] && self->pairings[i].partner == NULL;
  pair_up (self, namesakes, notes);

  g_autoptr (GArray) alike = list_alike (self);
  pair_up (self, alike, notes);
}

GArray *
pairing_find (const Side *a, const Side *b, const char *const *mapping, GPtrArray *notes, GError **error)
{
  g_autoptr (GArray) pairings = g_array_set_size (g_array_new (FALSE, TRUE, sizeof (Pairing)), a->signals->len);
  g_autoptr (GArray) a_names = list_names (a), b_names = list_names (b);
  g_autofree bool *a_settled = g_new0 (bool, a_names->len + 1), *b_taken = g_new0 (bool, b_names->len + 1);
  g_autofree bool *a_left_out = g_new0 (bool, a_names->len + 1);
  Matcher self = { a, b, a_names, b_names, (Pairing *) (void *) pairings->data, a_settled, b_taken, a_left_out };

  for (; mapping != NULL && *mapping != NULL; mapping++)
    if (!apply (&self, *mapping, error)) {
      g_autofree char *shown = names_excerpt (*mapping);
      error_add_place (error, "%s", shown);
      return NULL;
    }
  pair_by_name (&self, notes);
  return g_steal_pointer (&pairings);
}
