/* A shipped lesson's file in the user's language. po/shipped-text.py cuts out the same words for translators. */
#include "base/i18n.h"
#include "lab/lesson/lesson.h"
#include "lab/lesson/prose.h"

#include <string.h>

/* The schematic's rows are translated too, so their names must follow. */
static char *
translate_rows (const char *text)
{
  g_auto (GStrv) names = lesson_split (text, ",", 0);
  GString *list = g_string_new (NULL);

  for (char **name = names; *name != NULL; name++)
    g_string_append_printf (list, "%s%s", name > names ? ", " : "", i18n_shipped (*name));
  return g_string_free (list, FALSE);
}

static char *
translate_text (LineKind kind, const char *text)
{
  g_autofree char *prose = prose_of_line (kind, text);

  if (prose != NULL)
    return g_strconcat (i18n_shipped (prose), text + strlen (prose), NULL);
  if (kind == LINE_ROWS)
    return translate_rows (text);
  return g_strdup (kind == LINE_TITLE || kind == LINE_SUMMARY || kind == LINE_SWEEP ? i18n_shipped (text) : text);
}

/* It becomes one line of the file, however many it had. */
static void
translate_line (GPtrArray *file, const char *lead, LineKind kind, const LessonLine *line)
{
  g_autofree char *english = g_strdelimit (g_strdup (line->text), "\n", ' ');
  g_autofree char *translated = translate_text (kind, english);

  if (g_str_equal (translated, english))
    return;
  for (int number = line->number; number <= line->last_number; number++)
    g_clear_pointer (&file->pdata[number - 1], g_free);
  file->pdata[line->number - 1] = g_strconcat (lead, translated, NULL);
}

static void
translate_step (GPtrArray *file, const LessonStep *step)
{
  const LessonLine *line;

  translate_line (file, "# ", LINE_TITLE, &step->title);
  for (LineKind kind = 0; kind < N_LINE_KINDS; kind++)
    for (guint i = 0; (line = step_line (step, kind, i)) != NULL; i++) {
      g_autofree char *lead = kind != LINE_TEXT ? g_strdup_printf ("@%s ", line_kind_name (kind)) : g_strdup ("");
      translate_line (file, lead, kind, line);
    }
}

GBytes *
lesson_translate (const Lesson *english)
{
  g_autofree char *text = g_strndup (g_bytes_get_data (english->bytes, NULL), g_bytes_get_size (english->bytes));
  g_auto (GStrv) lines = g_strsplit (text, "\n", -1);
  g_autoptr (GPtrArray) file = g_ptr_array_new_with_free_func (g_free);
  GString *translated = g_string_new (NULL);

  for (char **line = lines; *line != NULL; line++)
    g_ptr_array_add (file, g_strdup (*line));
  translate_step (file, english->head);
  for (guint i = 0; i < english->steps->len; i++)
    translate_step (file, english->steps->pdata[i]);
  for (guint i = 0; i < file->len; i++)
    if (file->pdata[i] != NULL)
      g_string_append_printf (translated, "%s%s", i > 0 ? "\n" : "", (const char *) file->pdata[i]);
  return g_string_free_to_bytes (translated);
}
