#include "app/manual/manual-page.h"

#include <md4c.h>
#include <string.h>

typedef struct {
  ManualPage *page;
  ManualBlock *block; /* NULL between blocks */
  GArray *lists;      /* for each open list, its next number, or 0 for bullets */
  char *bullet;       /* awaits its item's first block */
  size_t link_start;
} Reader;

static void
link_clear (void *data)
{
  ManualLink *self = data;

  g_free (self->target);
  g_free (self->text);
}

static void
cell_free (void *cell)
{
  g_string_free (cell, TRUE);
}

static void
block_free (void *data)
{
  ManualBlock *self = data;

  g_free (self->bullet);
  g_free (self->name);
  g_string_free (self->text, TRUE);
  g_ptr_array_unref (self->cells);
  g_array_unref (self->links);
  g_free (self);
}

static ManualBlock *
begin_block (Reader *self, ManualBlockKind kind)
{
  self->block = g_new (ManualBlock, 1);
  *self->block = (ManualBlock){ .kind = kind,
                                .level = self->lists->len,
                                .bullet = g_steal_pointer (&self->bullet),
                                .text = g_string_new (NULL),
                                .cells = g_ptr_array_new_with_free_func (cell_free),
                                .links = g_array_new (FALSE, FALSE, sizeof (ManualLink)) };
  g_array_set_clear_func (self->block->links, link_clear);
  if (kind != BLOCK_TABLE)
    g_ptr_array_add (self->block->cells, g_string_new (NULL));
  g_ptr_array_add (self->page->blocks, self->block);
  return self->block;
}

/* The items of a tight list have no paragraph, so text begins its own block. */
static GString *
open_cell (Reader *self)
{
  const ManualBlock *block = self->block != NULL ? self->block : begin_block (self, BLOCK_TEXT);
  return block->cells->pdata[block->cells->len - 1];
}

/* As sites that show Markdown make it, so that a link works there too. */
static char *
anchor_of (const char *heading)
{
  GString *anchor = g_string_new (NULL);

  for (const char *c = heading; *c != '\0'; c = g_utf8_next_char (c)) {
    gunichar letter = g_unichar_tolower (g_utf8_get_char (c));
    if (g_unichar_isalnum (letter) || strchr (" -_", *c) != NULL)
      g_string_append_unichar (anchor, letter == ' ' ? '-' : letter);
  }
  return g_string_free (anchor, FALSE);
}

static int
enter_block (MD_BLOCKTYPE type, void *detail, void *data)
{
  Reader *self = data;

  if (type == MD_BLOCK_H) {
    begin_block (self, BLOCK_HEADING)->level = ((MD_BLOCK_H_DETAIL *) detail)->level;
  } else if (type == MD_BLOCK_CODE) {
    begin_block (self, BLOCK_CODE);
  } else if (type == MD_BLOCK_TABLE) {
    begin_block (self, BLOCK_TABLE)->n_columns = ((MD_BLOCK_TABLE_DETAIL *) detail)->col_count;
  } else if (type == MD_BLOCK_TH || type == MD_BLOCK_TD) {
    g_ptr_array_add (self->block->cells, g_string_new (NULL));
  } else if (type == MD_BLOCK_UL || type == MD_BLOCK_OL) {
    guint first = type == MD_BLOCK_OL ? ((MD_BLOCK_OL_DETAIL *) detail)->start : 0;
    g_array_append_val (self->lists, first);
    self->block = NULL;
  } else if (type == MD_BLOCK_LI) {
    guint *number = &g_array_index (self->lists, guint, self->lists->len - 1);
    g_free (self->bullet);
    self->bullet = *number > 0 ? g_strdup_printf ("%u.", (*number)++) : g_strdup ("•");
  }
  return 0;
}

static int
leave_block (MD_BLOCKTYPE type, G_GNUC_UNUSED void *detail, void *data)
{
  Reader *self = data;

  if (type == MD_BLOCK_H)
    self->block->name = anchor_of (self->block->text->str);
  else if (type == MD_BLOCK_CODE && open_cell (self)->len > 0)
    g_string_truncate (open_cell (self), open_cell (self)->len - 1);
  else if (type == MD_BLOCK_TH || type == MD_BLOCK_TD)
    g_string_append_c (self->block->text, ' ');
  else if (type == MD_BLOCK_UL || type == MD_BLOCK_OL)
    g_array_set_size (self->lists, self->lists->len - 1);
  if (type == MD_BLOCK_TABLE || (self->block != NULL && self->block->kind != BLOCK_TABLE))
    self->block = NULL;
  return 0;
}

static const char *
tag_of (MD_SPANTYPE type)
{
  return type == MD_SPAN_A ? "a" : type == MD_SPAN_CODE ? "tt" : type == MD_SPAN_STRONG ? "b" : "i";
}

static int
enter_span (MD_SPANTYPE type, void *detail, void *data)
{
  Reader *self = data;
  GString *cell = open_cell (self);

  if (type == MD_SPAN_IMG) {
    const MD_ATTRIBUTE *file = &((MD_SPAN_IMG_DETAIL *) detail)->src;
    self->block->kind = BLOCK_PICTURE;
    g_free (self->block->name);
    self->block->name = g_strndup (file->text, file->size);
  } else if (type == MD_SPAN_A) {
    const MD_ATTRIBUTE *target = &((MD_SPAN_A_DETAIL *) detail)->href;
    g_autofree char *escaped = g_markup_escape_text (target->text, target->size);
    g_string_append_printf (cell, "<a href=\"%s\">", escaped);
    self->link_start = self->block->text->len;
  } else {
    g_string_append_printf (cell, "<%s>", tag_of (type));
  }
  return 0;
}

static int
leave_span (MD_SPANTYPE type, void *detail, void *data)
{
  Reader *self = data;

  if (type != MD_SPAN_IMG)
    g_string_append_printf (open_cell (self), "</%s>", tag_of (type));
  if (type == MD_SPAN_A) {
    const MD_ATTRIBUTE *target = &((MD_SPAN_A_DETAIL *) detail)->href;
    ManualLink link = { g_strndup (target->text, target->size),
                        g_strdup (self->block->text->str + self->link_start) };
    g_array_append_val (self->block->links, link);
  }
  return 0;
}

static int
add_text (MD_TEXTTYPE type, const char *text, MD_SIZE size, void *data)
{
  Reader *self = data;
  GString *cell = open_cell (self);
  g_autoptr (GString) plain = type == MD_TEXT_SOFTBR ? g_string_new (" ") : g_string_new_len (text, size);

  /* md4c keeps the backslash that a bar needs in a table's code. */
  if (type == MD_TEXT_CODE && self->block->kind == BLOCK_TABLE)
    g_string_replace (plain, "\\|", "|", 0);

  g_autofree char *escaped = g_markup_escape_text (plain->str, -1);
  g_string_append (cell, escaped);
  g_string_append (self->block->text, plain->str);
  return 0;
}

ManualPage *
manual_page_parse (const char *name, const char *markdown)
{
  static const MD_PARSER parser = { .flags = MD_FLAG_TABLES | MD_FLAG_NOHTML,
                                    .enter_block = enter_block,
                                    .leave_block = leave_block,
                                    .enter_span = enter_span,
                                    .leave_span = leave_span,
                                    .text = add_text };
  ManualPage *self = g_new (ManualPage, 1);
  g_autoptr (GArray) lists = g_array_new (FALSE, FALSE, sizeof (guint));
  Reader reader = { .page = self, .lists = lists };

  *self = (ManualPage){ g_strdup (name), g_ptr_array_new_with_free_func (block_free) };
  md_parse (markdown, strlen (markdown), &parser, &reader);
  g_free (reader.bullet);
  return self;
}

void
manual_page_free (ManualPage *self)
{
  g_free (self->name);
  g_ptr_array_unref (self->blocks);
  g_free (self);
}

const char *
manual_page_title (const ManualPage *self)
{
  return ((const ManualBlock *) self->blocks->pdata[0])->text->str;
}
