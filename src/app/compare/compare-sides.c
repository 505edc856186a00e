/* Choosing the compare window's two sides. */
#include "app/chooser.h"
#include "app/compare/compare-window-private.h"
#include "app/import/import-dialog.h"
#include "base/i18n.h"

typedef struct {
  AppCompareWindow *window;
  int side;
} Asking;

static void
on_options_chosen (void *data, const ImportOptions *options)
{
  const Asking *asking = data;
  Source *source = &asking->window->sources[asking->side];

  import_options_clear (&source->import);
  import_options_copy (&source->import, options);
  g_clear_pointer (&source->loaded, side_unref);
  compare_window_start_afresh (asking->window);
}

void
compare_window_ask_options (AppCompareWindow *self, int side)
{
  const Source *source = &self->sources[side];

  import_dialog_open (GTK_WINDOW (self),
                      &(ImportSubject){ source->path, &source->import, self->captures, _ ("_Compare") },
                      on_options_chosen, g_memdup2 (&(Asking){ self, side }, sizeof (Asking)), g_free);
}

/* What the user mapped and lined up belonged to the old sides. */
static void
change_sides (AppCompareWindow *self)
{
  g_hash_table_remove_all (self->mapping);
  g_clear_pointer (&self->settings[SETTING_OFFSET], g_free);
  gtk_editable_set_text (self->entries[SETTING_OFFSET], "");
  compare_window_start_afresh (self);
}

static void
take_file (AppCompareWindow *self, int side, GFile *file)
{
  if (file == NULL || !chooser_check_local (GTK_WINDOW (self), file, _ ("Cannot Compare")))
    return;
  source_clear (&self->sources[side]);
  self->sources[side].path = g_file_get_path (file);
  self->sources[side].title = g_filename_display_basename (self->sources[side].path);
  change_sides (self);
}

static void
on_a_chosen (void *window, GFile *file)
{
  take_file (window, SIDE_A, file);
}

static void
on_b_chosen (void *window, GFile *file)
{
  take_file (window, SIDE_B, file);
}

/* The schematic as it now stands, saved or not. */
static void
take_open_schematic (AppCompareWindow *self, Source *source)
{
  app_session_settle (self->session);
  source_clear (source);
  source->title = g_strdup (app_session_contents (self->session)->title);
  source->open = load_new_run (editor_document (app_session_editor (self->session)),
                               app_session_contents (self->session)->captures);
  g_free (source->open->document->name);
  source->open->document->name = g_strdup (source->title);
}

void
compare_window_take_session (AppCompareWindow *self)
{
  const Contents *contents = app_session_contents (self->session);
  Source *b = &self->sources[SIDE_B];

  if (contents != NULL && contents->request != NULL) {
    b->path = g_strdup (contents->request->path);
    b->title = g_strdup (contents->title);
    import_options_copy (&b->import, &contents->request->import);
  } else if (app_session_editor (self->session) != NULL) {
    take_open_schematic (self, &self->sources[SIDE_A]);
  }
  self->captures = contents != NULL ? capture_cache_ref (contents->captures) : capture_cache_new ();
}

void
compare_window_take_kind (AppCompareWindow *self)
{
  guint choice = gtk_drop_down_get_selected (self->kind);
  Source *a = &self->sources[SIDE_A];

  if (self->updating)
    return;
  source_clear (a);
  if (choice > 0 && choice <= self->parts->len) {
    a->part = self->parts->pdata[choice - 1];
    a->title = g_strdup (a->part->id);
  }
  change_sides (self);
}

void
compare_window_choose_side (AppCompareWindow *self, int side)
{
  static const char *const suffixes[] = { "platter", CAPTURE_SUFFIXES, NULL };
  bool is_a = side == SIDE_A;
  FileKind kind = { is_a ? _ ("Choose Side A") : _ ("Choose Side B"), _ ("Schematics and Captures"), suffixes };

  chooser_open (GTK_WINDOW (self), &kind, is_a ? on_a_chosen : on_b_chosen, self);
}

void
compare_window_swap_sides (AppCompareWindow *self)
{
  Source a = self->sources[SIDE_A];

  self->sources[SIDE_A] = self->sources[SIDE_B];
  self->sources[SIDE_B] = a;
  change_sides (self);
}

void
compare_window_reload (AppCompareWindow *self)
{
  for (int side = 0; side < N_SIDES; side++) {
    Source *source = &self->sources[side];
    g_clear_pointer (&source->loaded, side_unref);
    if (source->open != NULL && app_session_editor (self->session) != NULL
        && app_session_contents (self->session)->captures == source->open->captures)
      take_open_schematic (self, source);
  }
  compare_window_start_afresh (self);
}
