#include "coding/layout.h"

#include "base/files.h"
#include "base/i18n.h"
#include "base/names.h"
#include "coding/field-file.h"
#include "coding/field.h"
#include "signal/quantity.h"

#include <string.h>

#define SUFFIX ".layout"

enum { NEWEST_FORMAT = 1, LARGEST_FILE = 1 << 20 };

const char *const encoding_names[] = { [ENCODING_FM] = "FM", [ENCODING_MFM] = "MFM", [ENCODING_RLL] = "RLL", NULL };

static bool
get_quantity (JsonObject *object, const char *key, Unit unit, double min, double max, double *value, GError **error)
{
  g_autofree char *text = NULL;

  if (!json_file_require (object, key, error) || !json_file_get_text (object, key, &text, error))
    return false;
  return (quantity_parse (text, unit, value, error) && quantity_check_range (*value, unit, min, max, error))
         || FAIL_IN (error, "%s", key);
}

static bool
is_binary (const char *text, size_t room)
{
  return text != NULL && *text != '\0' && strlen (text) < room && strspn (text, "01") == strlen (text);
}

static bool
read_code (Layout *self, JsonObject *code, GError **error)
{
  JsonObject *words = NULL;

  if (!json_file_only_keys (code, (const char *const[]){ "words", "inverted", NULL }, error)
      || !json_file_require (code, "words", error) || !json_file_get_object (code, "words", &words, error)
      || !json_file_get_bool (code, "inverted", &self->data_inverted, error))
    return false;

  g_autoptr (GList) keys = json_object_get_members (words);
  for (const GList *key = keys; key != NULL; key = key->next) {
    g_autofree char *cells = json_file_scalar (json_object_get_member (words, key->data));
    CodeWord *word = &self->words[self->n_words];
    if (self->n_words == LAYOUT_MOST_WORDS || !is_binary (key->data, sizeof word->bits)
        || !is_binary (cells, sizeof word->cells))
      return FAIL (error, ERROR_BAD_VALUE,
                   _ ("“words” must map up to %d groups of bits to their cells, such as \"10\": \"0100\"."),
                   LAYOUT_MOST_WORDS);
    g_strlcpy (word->bits, key->data, sizeof word->bits);
    g_strlcpy (word->cells, cells, sizeof word->cells);
    self->n_words++;
  }
  return true;
}

static bool
read_sectors (Layout *self, JsonObject *sectors, GError **error)
{
  if (!json_file_only_keys (sectors, (const char *const[]){ "count", "first", "size", "sizes", "spares", NULL },
                            error)
      || !json_file_require (sectors, "count", error)
      || !json_file_get_int (sectors, "count", 1, 256, &self->sector_count, error)
      || !json_file_require (sectors, "first", error)
      || !json_file_get_int (sectors, "first", 0, 255, &self->first_sector, error)
      || !json_file_require (sectors, "size", error)
      || !json_file_get_int (sectors, "size", 1, LAYOUT_LARGEST_SECTOR, &self->sector_size, error)
      || !field_file_get_numbers (sectors, "sizes", 1, LAYOUT_LARGEST_SECTOR, self->sizes, &self->n_sizes, error)
      || !field_file_get_numbers (sectors, "spares", 0, 65535, self->spares, &self->n_spares, error))
    return false;
  if (self->n_sizes == 0)
    self->sizes[self->n_sizes++] = self->sector_size;
  for (int i = 0; i < self->n_sizes; i++)
    if (self->sizes[i] == self->sector_size)
      return true;
  return FAIL (error, ERROR_BAD_VALUE, _ ("“size” is not among the “sizes”. Add it there."));
}

static bool
read_header (Layout *self, JsonObject *object, GError **error)
{
  if (!field_file_read (object, self->encoding, &self->header, error))
    return false;
  if (field_largest (self, BIT_SECTOR) == 0)
    return FAIL (error, ERROR_BAD_VALUE, _ ("No byte holds the sector’s number. Describe it as \"s7-0\"."));
  if (field_largest (self, BIT_SIZE) + 1 < self->n_sizes)
    return FAIL (error, ERROR_BAD_VALUE,
                 _ ("There are more “sizes” than the size code can choose from. Describe its bits as \"z1-0\"."));
  return true;
}

static bool
read_data (Layout *self, JsonObject *object, GError **error)
{
  return field_file_read (object, self->encoding, &self->data, error);
}

typedef bool (*SectionReader) (Layout *self, JsonObject *section, GError **error);

static bool
read_section (Layout *self, JsonObject *root, const char *key, SectionReader reader, GError **error)
{
  JsonObject *section = NULL;

  if (!json_file_require (root, key, error) || !json_file_get_object (root, key, &section, error))
    return false;
  return reader (self, section, error) || FAIL_IN (error, "%s", key);
}

static bool
read_root (Layout *self, JsonObject *root, GError **error)
{
  static const char *const keys[] = { "format",    "name",        "title",  "note",    "encoding",
                                      "bit-rate",  "rpm",         "code",   "sectors", "gap-byte",
                                      "index-gap", "data-within", "header", "data",    NULL };
  ShortBytes gap = { 1, { 0x4e } };
  int encoding = 0;

  self->index_gap_bytes = 16;
  self->data_within_bytes = 64;
  if (!json_file_check_format (root, NEWEST_FORMAT, error) || !json_file_only_keys (root, keys, error)
      || !json_file_require (root, "name", error) || !json_file_get_text (root, "name", &self->name, error)
      || !json_file_get_text (root, "title", &self->title, error) || !json_file_require (root, "encoding", error)
      || !json_file_get_choice (root, "encoding", encoding_names, &encoding, error)
      || !get_quantity (root, "bit-rate", UNIT_BIT_RATE, 1e4, 1e8, &self->bit_rate, error)
      || !get_quantity (root, "rpm", UNIT_RPM, 60, 1e6, &self->rpm, error)
      || !field_file_get_hex (root, "gap-byte", &gap, error)
      || !json_file_get_int (root, "index-gap", 0, 2000, &self->index_gap_bytes, error)
      || !json_file_get_int (root, "data-within", 1, 2000, &self->data_within_bytes, error))
    return false;
  if (gap.length != 1)
    return FAIL (error, ERROR_BAD_VALUE, _ ("“gap-byte” must be one byte, such as \"4E\"."));
  self->gap_byte = gap.at[0];
  self->encoding = (Encoding) encoding;
  if (self->title == NULL)
    self->title = g_strdup (self->name);
  return (self->encoding != ENCODING_RLL || read_section (self, root, "code", read_code, error))
         && read_section (self, root, "sectors", read_sectors, error)
         && read_section (self, root, "header", read_header, error)
         && read_section (self, root, "data", read_data, error);
}

Layout *
layout_parse (GBytes *bytes, GError **error)
{
  g_autoptr (JsonObject) root = json_file_parse (bytes, _ ("a track layout"), error);
  g_autoptr (Layout) self = g_atomic_rc_box_new0 (Layout);

  return root != NULL && read_root (self, root, error) ? g_steal_pointer (&self) : NULL;
}

static GBytes *
shipped_text (const char *name)
{
  g_autofree char *lower = g_ascii_strdown (name, -1);
  g_autofree char *file = g_strconcat (lower, SUFFIX, NULL);

  return strchr (name, '/') == NULL ? files_shipped ("layouts", file) : NULL;
}

bool
layout_is_shipped (const char *name)
{
  g_autoptr (GBytes) text = shipped_text (name);
  return text != NULL;
}

GStrv
layout_list_shipped (void)
{
  return files_list_shipped ("layouts", SUFFIX);
}

static GBytes *
file_text (const char *name, const char *folder, GError **error)
{
  g_autofree char *path = files_resolve (name, folder);

  if (strpbrk (name, "./") != NULL || g_file_test (path, G_FILE_TEST_EXISTS))
    return files_read (path, LARGEST_FILE, error);

  g_auto (GStrv) known = layout_list_shipped ();
  g_autofree char *hint = names_suggest (name, (const char *const *) known, g_strv_length (known));
  g_autofree char *shown = names_excerpt (name);
  g_set_error (error, PLATTER_ERROR, ERROR_UNKNOWN_NAME, _ ("There is no layout or file “%s”. %s"), shown, hint);
  return NULL;
}

bool
layout_is_inline (const char *text)
{
  return *text == '{' && strchr (text, '"') != NULL;
}

Layout *
layout_open (const char *name_or_path, const char *folder, GError **error)
{
  bool is_inline = layout_is_inline (name_or_path);
  g_autoptr (GBytes) text =
    is_inline ? g_bytes_new (name_or_path, strlen (name_or_path)) : shipped_text (name_or_path);
  bool is_shipped = !is_inline && text != NULL;

  if (text == NULL && (text = file_text (name_or_path, folder, error)) == NULL)
    return NULL;
  Layout *self = layout_parse (text, error);
  if (self == NULL) {
    error_add_place (error, "%s", is_inline ? "layout" : name_or_path);
  } else if (is_shipped) {
    g_autofree char *english = self->title;
    self->title = g_strdup (i18n_shipped (english));
  }
  return self;
}

Layout *
layout_copy (const Layout *self)
{
  Layout *copy = g_atomic_rc_box_dup (sizeof *self, (Layout *) self);

  copy->name = g_strdup (self->name);
  copy->title = g_strdup (self->title);
  return copy;
}

static bool
field_has_only_mark (const FieldLayout *field, guint16 cells)
{
  for (int i = 0; i < field->n_forms; i++)
    for (int j = 0; j < field->forms[i].mark.bytes.length; j++)
      if (mark_cells_at (&field->forms[i].mark, j) != cells)
        return false;
  return true;
}

bool
layout_has_only_mark (const Layout *self, guint16 cells)
{
  return self->encoding == ENCODING_MFM && field_has_only_mark (&self->header, cells)
         && field_has_only_mark (&self->data, cells);
}

bool
layout_is_spare (const Layout *self, int number)
{
  for (int i = 0; i < self->n_spares; i++)
    if (self->spares[i] == number)
      return true;
  return false;
}

Layout *
layout_ref (Layout *self)
{
  return g_atomic_rc_box_acquire (self);
}

static void
layout_clear (void *data)
{
  Layout *self = data;
  g_free (self->name);
  g_free (self->title);
}

void
layout_unref (Layout *self)
{
  g_atomic_rc_box_release_full (self, layout_clear);
}
