#include "coding/layout-text.h"

#include "base/files.h"
#include "base/json-file.h"
#include "signal/quantity.h"

enum { DIGITS = 9 };

static void
add_text (GString *out, const char *key, const char *text)
{
  g_string_append_printf (out, ", \"%s\": ", key);
  json_file_append_string (out, text);
}

static void
add_numbers (GString *out, const char *lead, const int *numbers, int count)
{
  for (int i = 0; i < count; i++)
    g_string_append_printf (out, "%s%d%s", i == 0 ? lead : ", ", numbers[i], i == count - 1 ? "]" : "");
}

static void
add_hex (GString *out, const char *lead, const ShortBytes *bytes, int group)
{
  for (int i = 0; i < bytes->length; i++)
    g_string_append_printf (out, "%s%02X%s",
                            i == 0           ? lead
                            : i % group == 0 ? " "
                                             : "",
                            bytes->at[i], i == bytes->length - 1 ? "\"" : "");
}

static void
add_mark (GString *out, const Mark *mark)
{
  add_hex (out, "\"cells\": \"", &mark->cells, 2);
  if (mark->n_intervals == 0)
    return;
  add_numbers (out, "\"intervals\": [", mark->intervals, mark->n_intervals);
  if (mark->run > 0)
    g_string_append_printf (out, ", \"run\": %d", mark->run);
  g_string_append_printf (out, ", \"resume\": %d, \"drop\": %d", mark->resume, mark->drop);
  add_hex (out, ", \"implies\": \"", &mark->bytes, 1);
}

static bool
is_named (FieldBit bit)
{
  return bit.role != BIT_FIXED && bit.role != BIT_IGNORED;
}

/* Gives how many bits the word took. */
static int
add_bit_word (GString *out, const FieldBit *bits, int left)
{
  static const char letters[] = {
    [BIT_CYLINDER] = 'c', [BIT_HEAD] = 'h', [BIT_SECTOR] = 's', [BIT_SIZE] = 'z', [BIT_BAD_BLOCK] = 'b'
  };
  int count = 0;

  if (!is_named (*bits)) {
    for (; count < left && !is_named (bits[count]); count++)
      g_string_append_c (out, bits[count].role == BIT_IGNORED ? 'x' : bits[count].inverted ? '1' : '0');
    return count;
  }
  while (count < left && bits[count].role == bits->role && bits[count].inverted == bits->inverted
         && bits[count].place == bits->place - count)
    count++;
  g_string_append_printf (out, "%s%c", bits->inverted ? "~" : "", letters[bits->role]);
  if (bits->role != BIT_BAD_BLOCK || bits->place > 0)
    g_string_append_printf (out, "%d", bits->place);
  if (count > 1)
    g_string_append_printf (out, "-%d", bits->place - count + 1);
  return count;
}

static void
add_byte (GString *out, const FieldBit *bits)
{
  int n_fixed = 0, value = 0;

  for (; n_fixed < 8 && bits[n_fixed].role == BIT_FIXED; n_fixed++)
    value = value << 1 | bits[n_fixed].inverted;
  if (n_fixed == 8)
    g_string_append_printf (out, "%02X", value);
  else
    for (int done = 0; done < 8;)
      done += add_bit_word (g_string_append (out, done > 0 ? " " : ""), bits + done, 8 - done);
}

static void
add_field (GString *out, const char *key, const FieldLayout *field)
{
  int digits = field->check.width / 4;

  g_string_append_printf (out, ",\n \"%s\": {\"sync\": %d", key, field->sync_bytes);
  if (field->forms[0].mark.n_intervals > 0)
    g_string_append_printf (out, ", \"sync-interval\": %d", field->sync_interval);
  for (const FieldForm *form = field->forms; form < field->forms + field->n_forms; form++) {
    add_mark (g_string_append (out, form == field->forms ? ",\n  \"forms\": [{\"mark\": {" : ",\n   {\"mark\": {"),
              &form->mark);
    g_string_append (out, "}, \"bytes\": [");
    for (int i = 0; i < form->n_bytes; i++) {
      add_byte (g_string_append (out, i > 0 ? ", \"" : "\""), form->bits + 8 * i);
      g_string_append_c (out, '"');
    }
    g_string_append (out, form->deleted ? "], \"deleted\": true}" : "]}");
  }
  g_string_append_printf (out,
                          "],\n  \"check\": {\"width\": %d, \"polynomial\": \"%0*" G_GINT64_MODIFIER
                          "X\", \"preset\": \"%0*" G_GINT64_MODIFIER "X\"",
                          field->check.width, digits, field->check.polynomial, digits, field->check.preset);
  if (field->unchecked > 0)
    g_string_append_printf (out, ", \"skip\": %d", field->unchecked);
  g_string_append_printf (out, "}, \"pad\": %d, \"gap\": %d}", field->pad_bytes, field->gap_bytes);
}

static void
add_code (GString *out, const Layout *self)
{
  for (int i = 0; i < self->n_words; i++)
    g_string_append_printf (out, "%s\"%s\": \"%s\"", i == 0 ? ",\n \"code\": {\"words\": {" : ", ",
                            self->words[i].bits, self->words[i].cells);
  if (self->n_words > 0)
    g_string_append (out, self->data_inverted ? "}, \"inverted\": true}" : "}}");
}

char *
layout_to_text (const Layout *self, bool one_line)
{
  GString *out = g_string_new ("{\"format\": 1");
  g_autofree char *rate = quantity_format (self->bit_rate, UNIT_BIT_RATE, DIGITS);

  add_text (out, "name", self->name);
  add_text (out, "title", self->title);
  g_string_append_printf (out, ",\n \"encoding\": \"%s\", \"bit-rate\": \"%s\", \"rpm\": %ld",
                          encoding_names[self->encoding], rate, lround (self->rpm));
  add_code (out, self);
  g_string_append_printf (out, ",\n \"sectors\": {\"count\": %d, \"first\": %d, \"size\": %d", self->sector_count,
                          self->first_sector, self->sector_size);
  add_numbers (out, ", \"sizes\": [", self->sizes, self->n_sizes);
  add_numbers (out, ", \"spares\": [", self->spares, self->n_spares);
  g_string_append_printf (out, "},\n \"gap-byte\": \"%02X\", \"index-gap\": %d, \"data-within\": %d",
                          self->gap_byte, self->index_gap_bytes, self->data_within_bytes);
  add_field (out, "header", &self->header);
  add_field (out, "data", &self->data);
  g_string_append (out, one_line ? "}" : "}\n");
  if (one_line)
    g_string_replace (out, "\n", "", 0);
  return g_string_free (out, FALSE);
}

bool
layout_save (const Layout *self, const char *path, GError **error)
{
  g_autofree char *text = layout_to_text (self, false);

  return files_replace_text (path, text, error);
}
