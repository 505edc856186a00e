/* What an inspector shows of an editor's selection, and how what is typed there becomes an edit. All the text is
 * plain, never markup. */
#pragma once

#include "schematic/edit/editor.h"

typedef enum { SUBJECT_DOCUMENT, SUBJECT_PART, SUBJECT_NET, SUBJECT_NOTE, SUBJECT_OTHER } SubjectKind;

typedef struct {
  SubjectKind kind;
  int index; /* of the part, net or note; otherwise -1 */
} Subject;

typedef enum {
  SETTING_NAME,
  SETTING_PARAM,
  SETTING_CORNER,
  SETTING_TITLE,
  SETTING_TEXT,
  SETTING_DURATION,
} SettingRole;

typedef enum { INPUT_LINE, INPUT_TEXT, INPUT_CHOICE, INPUT_CAPTURE, INPUT_LAYOUT } InputKind;

/* One thing that can be set. Reference counted, and it outlives edits. */
typedef struct {
  Subject subject;
  char *owner; /* the part's id or the net's name; otherwise empty */
  SettingRole role;
  InputKind input;
  const char *label; /* a parameter's is its name */
  const char *help;  /* may be empty, as may the limits */
  char *limits;      /* the default and the range */
  char *text;        /* the value that is in force */
  GStrv choices;     /* of a choice, with `text` among them, or the shipped layouts; otherwise NULL */
  bool is_pinned;    /* a parameter that has a slider */
} Setting;

typedef enum { FACT_DELAY, FACT_PROBE, FACT_PIN } FactKind;

/* A line to read. A probe's name is its signal's. */
typedef struct {
  FactKind kind;
  char *name, *detail;
} Fact;

typedef struct {
  Subject subject;
  char *title;
  char *faults;        /* why the subject cannot run; may be empty, as may the help */
  const char *help;    /* what is modelled, assumed and left out */
  GPtrArray *settings; /* Setting */
  GArray *facts;       /* Fact, with each kind's together */
} Form;

/* The one part that is selected, whatever wires are too; else the one net or note; or, with nothing, the
 * document. */
Subject form_subject (const Editor *editor);

Form *form_new (const Editor *editor);
void form_free (Form *self);

/* Whether the two have the same settings of the same subject, whatever their values. */
bool form_same_settings (const Form *a, const Form *b);
bool form_same_facts (const Form *a, const Form *b);

Setting *setting_ref (Setting *self);
void setting_unref (Setting *self);

/* Whether the two set the same thing, although edits may lie between them. */
bool setting_is_same (const Setting *a, const Setting *b);

/* One step of the editor's history, whatever is selected by now. Empty text restores a parameter's default. */
bool setting_apply (const Setting *self, Editor *editor, const char *text, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Form, form_free)
G_DEFINE_AUTOPTR_CLEANUP_FUNC (Setting, setting_unref)
