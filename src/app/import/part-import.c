#include "app/import/part-import.h"

#include "app/import/import-dialog.h"
#include "base/files.h"
#include "base/i18n.h"
#include "schematic/edit/form.h"

typedef struct {
  AppSession *session;
  char *id, *file;
} Target;

static bool
is_capture (const DocPart *part)
{
  const char *file = doc_part_param (part, "file");

  return g_ascii_strcasecmp (part->type, "capture") == 0 && file != NULL && *file != '\0';
}

const DocPart *
part_import_find (const Editor *editor)
{
  const GPtrArray *parts = editor_document (editor)->parts;
  Subject subject = form_subject (editor);

  if (subject.kind == SUBJECT_PART && is_capture (parts->pdata[subject.index]))
    return parts->pdata[subject.index];
  for (guint i = 0; i < parts->len; i++)
    if (is_capture (parts->pdata[i]))
      return parts->pdata[i];
  return NULL;
}

static void
target_free (void *data)
{
  g_autofree Target *target = data;

  g_object_unref (target->session);
  g_free (target->id);
  g_free (target->file);
}

static void
on_accepted (void *data, const ImportOptions *options)
{
  const Target *target = data;
  Editor *editor = app_session_editor (target->session);
  int index = editor != NULL ? document_part_index (editor_document (editor), target->id) : -1;
  ParamText params[1 + N_IMPORT_KEYS] = { { (char *) "file", target->file } };
  g_autoptr (GError) error = NULL;

  if (index < 0)
    return;
  for (ImportKey key = 0; key < N_IMPORT_KEYS; key++)
    params[1 + key] = (ParamText){ (char *) import_keys[key].name, options->texts[key] };
  if (!editor_set_params (editor, index, params, G_N_ELEMENTS (params), &error))
    app_session_notify (target->session, error->message);
  else if (app_session_results (target->session)->stale)
    app_session_run (target->session);
}

void
part_import_open (GtkWindow *parent, AppSession *session, const DocPart *part, const char *file)
{
  Target target = { g_object_ref (session), g_strdup (part->id),
                    g_strdup (file != NULL ? file : doc_part_param (part, "file")) };
  g_autofree char *path = files_resolve (target.file, editor_document (app_session_editor (session))->folder);
  g_auto (ImportOptions) options = { 0 };

  doc_part_import_options (part, &options);
  import_dialog_open (parent,
                      &(ImportSubject){ path, &options, app_session_contents (session)->captures, _ ("_Apply") },
                      on_accepted, g_memdup2 (&target, sizeof target), target_free);
}
