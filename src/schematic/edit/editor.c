/* The editor's state and its history. */
#include "schematic/edit/editor-private.h"
#include "schematic/edit/patch.h"
#include "schematic/resolve.h"

typedef struct {
  Patch *patch;
  guint64 revision; /* of the state after it */
  EditorChanges changes;
  bool changes_view;
} Step;

static void
clear_step (void *step)
{
  patch_free (((Step *) step)->patch);
}

static guint
hash_pick (const void *key)
{
  const Pick *pick = key;

  return ((guint) pick->owner * 8191U + (guint) pick->piece) * 7U + pick->kind;
}

static gboolean
picks_match (const void *a, const void *b)
{
  const Pick *first = a, *second = b;

  return first->kind == second->kind && first->owner == second->owner && first->piece == second->piece;
}

/* Takes over the sheet. */
static void
show_sheet (Editor *self, Sheet *sheet)
{
  g_clear_pointer (&self->sheet, sheet_free);
  g_clear_pointer (&self->laid_out, document_free);
  self->sheet = sheet;
  if (!sheet_is_as_stored (sheet)) {
    self->laid_out = document_copy (self->document);
    sheet_store (sheet, self->laid_out);
  }
}

Editor *
editor_new (const Document *document, CaptureCache *captures, GCancellable *cancellable, GError **error)
{
  g_autoptr (CaptureCache) cache = captures != NULL ? capture_cache_ref (captures) : capture_cache_new ();
  g_autoptr (Netlist) netlist = document_resolve_leniently (document, cache, cancellable);
  Sheet *sheet = sheet_new (document, netlist, error);
  if (sheet == NULL)
    return NULL;

  Editor *self = g_new (Editor, 1);
  *self = (Editor){ .document = document_copy (document),
                    .captures = g_steal_pointer (&cache),
                    .steps = g_array_new (false, false, sizeof (Step)),
                    .selection = g_array_new (false, false, sizeof (Pick)),
                    .selected = g_hash_table_new_full (hash_pick, picks_match, g_free, NULL) };
  g_array_set_clear_func (self->steps, clear_step);
  show_sheet (self, sheet);
  return self;
}

void
editor_free (Editor *self)
{
  document_free (self->document);
  g_clear_pointer (&self->laid_out, document_free);
  sheet_free (self->sheet);
  capture_cache_unref (self->captures);
  g_array_unref (self->steps);
  g_array_unref (self->selection);
  g_hash_table_unref (self->selected);
  g_free (self);
}

void
editor_set_listener (Editor *self, EditorListener listener, void *data)
{
  self->listener = listener;
  self->listener_data = data;
}

void
editor_notify (const Editor *self, EditorChanges changes)
{
  if (self->listener != NULL)
    self->listener (changes, self->listener_data);
}

const Document *
editor_document (const Editor *self)
{
  return self->document;
}

const Sheet *
editor_sheet (const Editor *self)
{
  return self->sheet;
}

guint64
editor_revision (const Editor *self)
{
  return self->n_done > 0 ? g_array_index (self->steps, Step, self->n_done - 1).revision : 0;
}

static const Document *
laid_out (const Editor *self)
{
  return self->laid_out != NULL ? self->laid_out : self->document;
}

Draft *
editor_begin (const Editor *self)
{
  return draft_new (laid_out (self), self->sheet);
}

JsonNode *
editor_view (const Editor *self)
{
  return json_object_get_member (self->document->other, "view");
}

static bool
is_empty_view (JsonNode *view)
{
  return view == NULL || (JSON_NODE_HOLDS_OBJECT (view) && json_object_get_size (json_node_get_object (view)) == 0);
}

static bool
has_view (const Editor *self, JsonNode *view)
{
  JsonNode *own = editor_view (self);

  return is_empty_view (own) || is_empty_view (view) ? is_empty_view (own) == is_empty_view (view)
                                                     : values_are_equal (own, view);
}

static void
put_view (Document *document, JsonNode *view)
{
  document_set_key (document, "view", is_empty_view (view) ? NULL : view);
}

void
editor_amend_view (Editor *self, JsonNode *view)
{
  if (has_view (self, view))
    return;
  put_view (self->document, view);
  if (self->laid_out != NULL)
    put_view (self->laid_out, view);
}

static void
add_step (Editor *self, Step step)
{
  step.revision = ++self->n_revisions;
  g_array_set_size (self->steps, self->n_done++);
  g_array_append_val (self->steps, step);
}

void
editor_set_view (Editor *self, JsonNode *view)
{
  if (has_view (self, view))
    return;

  Document *old = document_copy (self->document);
  editor_amend_view (self, view);
  add_step (self,
            (Step){ patch_new (old, self->document), .changes = EDITOR_DOCUMENT_CHANGED, .changes_view = true });
  editor_notify (self, EDITOR_DOCUMENT_CHANGED);
}

bool
editor_commit (Editor *self, Draft *draft, const Marks *marks, GError **error)
{
  g_autoptr (Sheet) sheet = draft_settle (draft, self->captures, error);
  if (sheet == NULL)
    return false;
  if (documents_are_equal (draft->document, laid_out (self)))
    return true;

  g_auto (Marks) selected = editor_mark_selection (self, draft->motion);
  Step step = { .changes = EDITOR_DOCUMENT_CHANGED | EDITOR_SELECTION_CHANGED,
                .changes_view = !has_view (self, json_object_get_member (draft->document->other, "view")) };
  if (!documents_run_alike (self->document, draft->document))
    step.changes |= EDITOR_CIRCUIT_CHANGED;
  step.patch = patch_new (self->document, draft->document);
  add_step (self, step);

  self->document = g_steal_pointer (&draft->document);
  show_sheet (self, g_steal_pointer (&sheet));
  editor_select_marks (self, marks != NULL ? marks : &selected);
  editor_notify (self, step.changes);
  return true;
}

void
editor_join_steps (Editor *self)
{
  g_return_if_fail (self->n_done >= 2 && self->n_done == self->steps->len);

  Step *last = &g_array_index (self->steps, Step, self->n_done - 1), *first = last - 1;
  Document *old = document_copy (self->document);
  patch_swap (last->patch, old);
  patch_swap (first->patch, old);
  patch_free (first->patch);
  *first = (Step){ patch_new (old, self->document), last->revision, first->changes | last->changes,
                   first->changes_view || last->changes_view };
  g_array_set_size (self->steps, --self->n_done);
}

bool
editor_can_undo (const Editor *self)
{
  return self->n_done > 0;
}

bool
editor_can_redo (const Editor *self)
{
  return self->n_done < self->steps->len;
}

static void
cross_step (Editor *self, const Step *step)
{
  g_auto (Marks) selected = editor_mark_selection (self, (Placement){ 0 });

  /* Their indexes may mean others now. */
  g_array_set_size (selected.buses, 0);
  g_array_set_size (selected.notes, 0);

  g_autoptr (JsonNode) view = editor_view (self) != NULL ? json_node_ref (editor_view (self)) : NULL;
  patch_swap (step->patch, self->document);
  if (!step->changes_view)
    editor_amend_view (self, view);

  /* Every state has been drawn before, so its keys can be read. */
  g_autoptr (Netlist) netlist = document_resolve_leniently (self->document, self->captures, NULL);
  show_sheet (self, sheet_new (self->document, netlist, NULL));
  editor_select_marks (self, &selected);
  editor_notify (self, step->changes);
}

void
editor_undo (Editor *self)
{
  if (editor_can_undo (self))
    cross_step (self, &g_array_index (self->steps, Step, --self->n_done));
}

void
editor_redo (Editor *self)
{
  if (editor_can_redo (self))
    cross_step (self, &g_array_index (self->steps, Step, self->n_done++));
}
