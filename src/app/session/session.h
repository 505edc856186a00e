/* The document that a window has open, and its runs. Workers load and simulate; everything here is for the main
 * thread, and returns at once.
 *
 * Signals:
 *   replaced     other contents, or none, are open, with their own editor and results
 *   run-started  the results are now those of a new run of the same document, whose signals may differ
 *   changed      the state, the run's progress or its staleness has changed; it also follows the two above
 *   edited       the editor has a new document and sheet
 *   selected     the editor's selection has changed; it also follows "edited"
 *   settling     the document is about to be used, so whatever has been typed must go into it now
 *   saved        the document has been written to its file, which may be a new one
 *   modified     app_session_is_modified() may have changed with no edit; it also follows "saved"
 *   notified     (text) something for the user to see in passing
 *   refused      (ReadRequest pointer, message) its changed choice will not do, and nothing has changed
 *   asked        (ReadRequest pointer) its capture is ambiguous, and nothing has changed
 *   failed       (heading, message) nothing has changed, and the user should hear why */
#pragma once

#include "app/session/contents.h"
#include "app/session/timeline.h"
#include "schematic/edit/editor.h"
#include "schematic/knob.h"

#define APP_TYPE_SESSION (app_session_get_type ())
G_DECLARE_FINAL_TYPE (AppSession, app_session, APP, SESSION, GObject)

/* A schematic that has not been run has results with no signals, sectors or diagnostics. */
typedef enum { OUTCOME_RUNNING, OUTCOME_FINISHED, OUTCOME_STOPPED, OUTCOME_PAUSED, OUTCOME_NOT_RUN } Outcome;

typedef enum { RETRY_NONE, RETRY_RUNNING, RETRY_STOPPED, RETRY_FINISHED } RetryState;

/* What the latest run had produced when it was last polled. */
typedef struct {
  Outcome outcome;
  Recording *recording;
  SimTime reached, duration;
  GPtrArray *sectors; /* Sector; a retry replaces the list, and a sector with a `setting` is not the recording's */
  GPtrArray *diagnostics;  /* Diagnostic */
  const GPtrArray *checks; /* CheckResult; NULL unless a run has finished */
  const char *refusal;     /* why what was opened could not be run, or NULL */
  bool follows_plan;       /* the run reads the capture that was opened, whole and in the layout that was found */
  bool stale;              /* the circuit has been changed since this run */
  RetryState retry;
  guint n_tried, n_settings; /* of a retry that is running */
} Results;

AppSession *app_session_new (void);

/* Runs what it opens, unless that is a new sheet or a draft, or has faults. Whatever was open stays so until the
 * new contents have loaded, and an edit meanwhile gives the opening up. Both drop unsaved work and its draft: ask
 * first. */
void app_session_open (AppSession *self, SourceKind kind, const char *name);
void app_session_close (AppSession *self);

/* Opens a capture in the same way, with the user's choices. Takes over `request`. */
void app_session_read (AppSession *self, ReadRequest *request);

/* And a step of a lesson, as contents_load_step() does. */
void app_session_open_step (AppSession *self, const LessonStep *step, bool afresh);

/* Goes on with a paused run if the circuit is unchanged, and otherwise starts from time 0. */
void app_session_run (AppSession *self);
bool app_session_can_run (AppSession *self);

/* The same, but pauses at `time` or at the next match of `step`, which may be TIME_NEVER and NULL. */
void app_session_run_until (AppSession *self, SimTime time, const Question *step);
void app_session_pause (AppSession *self);

/* Sets a parameter and runs again. The run from before stays as the ghost. If this `continues` a movement, the
 * ghost and the step of the history are still those of its start. NULL `text` restores the default. */
bool app_session_slide (AppSession *self, const Knob *knob, const char *text, bool continues, GError **error);

/* NULL for none. It lasts until a run that no slider started. */
Recording *app_session_ghost (AppSession *self);
Netlist *app_session_ghost_netlist (AppSession *self); /* while there is a ghost */
void app_session_drop_ghost (AppSession *self);

/* For the present run and later ones. `condition` may be NULL, and lasts until something else is opened. */
void app_session_set_pauses_on_problems (AppSession *self, bool pauses);
void app_session_set_pause_condition (AppSession *self, const Question *condition);

/* Tries other settings on the sectors that a finished run of a capture could not read. Stopping keeps what has been
 * gained; a new run or other contents drop it. */
void app_session_retry (AppSession *self);
bool app_session_can_retry (AppSession *self);

/* Gives up loading if that is under way, and otherwise stops the run or the retry. */
void app_session_stop (AppSession *self);
bool app_session_is_loading (AppSession *self);

/* How much of its capture a load has read. */
double app_session_load_progress (AppSession *self);

/* Both are NULL while nothing is open. */
Contents *app_session_contents (AppSession *self);
const Results *app_session_results (AppSession *self);

/* A new reference to the layout that the results' sectors were read in. There must have been a run. */
Layout *app_session_sector_layout (AppSession *self, GError **error);

/* The same for the session's whole life. Opening something takes the cursors away. */
AppTimeline *app_session_timeline (AppSession *self);

/* NULL while no schematic is open. Widgets edit through it, and hear of every change by the session's signals. */
Editor *app_session_editor (AppSession *self);

/* NULL unless a run of the circuit as it now is has come to its end. */
Run *app_session_finished_run (AppSession *self);

/* Brings in what is still being typed. Running does this itself. */
void app_session_settle (AppSession *self);

/* Whether closing would lose work. */
bool app_session_is_modified (AppSession *self);

/* Whether the document is to count as modified because its file has been removed or replaced. */
void app_session_set_file_lost (AppSession *self, bool lost);

/* The file becomes the document's own. */
bool app_session_save (AppSession *self, const char *path, GError **error);

/* Refuses the open file, and any that its run reads. */
bool app_session_check_not_input (AppSession *self, const char *path, GError **error);

/* Such as why an edit was refused. */
void app_session_notify (AppSession *self, const char *text);
