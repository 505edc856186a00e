/* What the session's files share. */
#pragma once

#include "app/session/load.h"
#include "app/session/session.h"

/* A state of the circuit. Moving a part changes only the revision, and undo brings only the revision back. */
typedef struct {
  guint64 revision, n_circuit_changes;
} Version;

/* What to do when the worker, having been interrupted, comes back. */
typedef enum { THEN_GO_ON, THEN_PAUSE, THEN_STOP } Then;

/* Where the run is to pause next. */
typedef struct {
  SimTime time;   /* TIME_NEVER for none */
  Question *step; /* may be NULL */
} Goal;

/* Whether the load is of a slider's run, and whether the slider has moved on since. */
typedef enum { NOT_SLIDING, SLIDING, SLIDING_AGAIN } Sliding;

typedef struct RetryJob RetryJob;

struct _AppSession {
  GObject parent;
  Contents *contents;
  Editor *editor;
  AppTimeline *timeline;
  guint64 n_circuit_changes;
  guint64 saved_revision;
  bool recovered, file_lost; /* each makes it modified at any revision */
  GArray *played_revisions;  /* of a lesson's step, that do not count as modified */
  Document *played;          /* a copy of the document while it is at one of those */

  Run *run; /* NULL before the first */
  Version run_version;
  char *refusal;
  Results results;
  GCancellable *running; /* this and `loading` are set while their worker is awaited */
  RetryJob *retry;       /* and so is this */
  Then then;
  guint poll_timer;
  Goal goal;
  bool pauses_on_problems;
  Question *condition; /* may be NULL */

  GCancellable *loading;
  CaptureCache *loading_captures; /* that load's, and borrowed from it */
  bool opening;                   /* and not only preparing a run, which these two are for: */
  Version loading_version;
  bool loading_follows_plan;

  Sliding sliding;
  guint64 slid_revision; /* that a slider last made */
  Recording *ghost;      /* may be NULL */
  Netlist *ghost_netlist;
};

/* session-edit.c */
Version session_version (AppSession *self);
/* Gives whether the results have become stale or fresh. */
bool session_judge_staleness (AppSession *self);
/* The editor's listener. */
void session_follow_editor (EditorChanges changes, void *data);

/* session-load.c. Takes over `load`, which is of the present document. */
void session_load_run (AppSession *self, Load *load);

/* session-run.c. The first takes over the load's run, and the second `refusal`, which may be NULL. */
void session_start_run (AppSession *self, Load *load, Version version, bool follows_plan);
void session_show_without_run (AppSession *self, char *refusal);
/* A worker that is still busy holds its own references, and its result is ignored. */
void session_drop_run (AppSession *self);
void session_clear_goal (AppSession *self);
void session_stop_run (AppSession *self);

/* session-retry.c */
void session_stop_retry (AppSession *self);

/* sliders/session-slide.c. The first starts a slider's run. */
void session_slide_on (AppSession *self);
void session_stop_sliding (AppSession *self);
void session_forget_slide (AppSession *self);

/* lesson/session-lesson.c. Call the first when the document has been opened or edited. */
void session_follow_lesson (AppSession *self);
void session_forget_lesson (AppSession *self);
bool session_is_only_played (AppSession *self);
