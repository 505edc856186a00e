#include "schematic/edit/form.h"

#include "base/i18n.h"
#include "coding/layout.h"
#include "schematic/catalog.h"
#include "schematic/sliders.h"

enum { MOST_PINS = 64, DELAY_DIGITS = 4 };

Setting *
setting_ref (Setting *self)
{
  return g_rc_box_acquire (self);
}

static void
setting_clear (void *data)
{
  Setting *self = data;

  g_free (self->owner);
  g_free (self->limits);
  g_free (self->text);
  g_strfreev (self->choices);
}

void
setting_unref (Setting *self)
{
  g_rc_box_release_full (self, setting_clear);
}

bool
setting_is_same (const Setting *a, const Setting *b)
{
  return a->subject.kind == b->subject.kind && g_str_equal (a->owner, b->owner) && a->input == b->input
         && g_str_equal (a->label, b->label) && g_str_equal (a->help, b->help)
         && (a->subject.kind != SUBJECT_NOTE || a->subject.index == b->subject.index);
}

/* Takes over the limits and the choices; `text` may be NULL. */
static void
add_setting (Form *self, const char *owner, const char *text, Setting setting)
{
  setting.subject = self->subject;
  setting.owner = g_strdup (owner);
  setting.text = g_utf8_make_valid (text != NULL ? text : "", -1);
  setting.help = setting.help != NULL ? setting.help : "";
  setting.limits = setting.limits != NULL ? setting.limits : g_strdup ("");
  g_ptr_array_add (self->settings, g_rc_box_dup (sizeof setting, &setting));
}

static void
fact_clear (void *data)
{
  g_free (((Fact *) data)->name);
  g_free (((Fact *) data)->detail);
}

/* Takes over both strings. */
static void
add_fact (Form *self, FactKind kind, char *name, char *detail)
{
  g_array_append_vals (self->facts, &(Fact){ kind, name, detail }, 1);
}

/* `first` and `last` may be NULL. */
static GStrv
list_choices (const char *first, const char *const *choices, const char *last)
{
  g_autoptr (GStrvBuilder) list = g_strv_builder_new ();

  if (first != NULL)
    g_strv_builder_add (list, first);
  g_strv_builder_addv (list, (const char **) choices);
  if (last != NULL)
    g_strv_builder_add (list, last);
  return g_strv_builder_end (list);
}

static char *
describe_limits (const PartParam *param)
{
  g_autofree char *range = param->kind != PARAM_CHOICE ? catalog_describe_range (param) : NULL;
  GString *text = g_string_new (range);

  if (param->preset != NULL && *param->preset != '\0') {
    g_string_append (text, text->len > 0 ? " · " : "");
    g_string_append_printf (text, _ ("Default: %s"), param->preset);
  }
  return g_string_free (text, FALSE);
}

static void
add_param (Form *self, const Document *document, const PartConfig *part, size_t index)
{
  static const InputKind inputs[] = {
    [PARAM_QUANTITY] = INPUT_LINE, [PARAM_INTEGER] = INPUT_LINE, [PARAM_CHOICE] = INPUT_CHOICE,
    [PARAM_TEXT] = INPUT_TEXT,     [PARAM_PATH] = INPUT_CAPTURE, [PARAM_LAYOUT] = INPUT_LAYOUT,
  };
  const PartParam *param = &part->type->params[index];
  const char *text = part->values[index].text;
  GStrv choices = param->kind == PARAM_LAYOUT ? layout_list_shipped () : NULL;
  g_autofree char *name = g_strjoin (".", part->id, param->name, NULL);
  ParamValue value;

  if (param->is_rare && *text == '\0')
    return;
  if (param->kind == PARAM_CHOICE) {
    /* A file's mistake is listed too, so that it is not shown as some other choice. */
    bool known = part_param_parse (param, text, &value, NULL);
    choices = list_choices (NULL, param->choices, known ? NULL : text);
    text = known ? param->choices[(int) value.number] : text;
  }
  add_setting (self, part->id, text,
               (Setting){ .role = SETTING_PARAM,
                          .input = param->is_rare ? INPUT_LINE : inputs[param->kind],
                          .label = param->name,
                          .help = _ (param->help),
                          .limits = describe_limits (param),
                          .choices = choices,
                          .is_pinned = sliders_have (document, name) });
}

/* `usual` names the choice of no corner, and is NULL for the document. */
static void
add_corner (Form *self, const char *owner, const char *usual, int corner)
{
  add_setting (self, owner, corner >= 0 ? corner_names[corner] : usual,
               (Setting){ .role = SETTING_CORNER,
                          .input = INPUT_CHOICE,
                          .label = _ ("Timing corner"),
                          .help = _ ("The datasheet’s shortest, typical or longest delays"),
                          .choices = list_choices (usual, corner_names, NULL) });
}

static void
add_timing (Form *self, const Document *document, const PartConfig *part)
{
  int own = ((const DocPart *) document->parts->pdata[self->subject.index])->corner;
  g_autofree char *usual = g_strdup_printf (_ ("Schematic’s (%s)"), corner_names[document->corner]);

  add_corner (self, part->id, usual, own);
  for (size_t i = 0; i < part->type->n_timings; i++) {
    const PartTiming *timing = &part->type->timings[i];
    SimTime delays[] = { [CORNER_MIN] = timing->min, [CORNER_TYP] = timing->typ, [CORNER_MAX] = timing->max };
    add_fact (self, FACT_DELAY, g_strdup (timing->name),
              quantity_format_time (delays[own >= 0 ? own : (int) document->corner], DELAY_DIGITS));
  }
}

static void
describe_part (Form *self, const Editor *editor)
{
  const PartConfig *part = editor_sheet (editor)->netlist->parts->pdata[self->subject.index];
  const PartType *type = part->type;

  self->title = g_strdup (_ (type->title));
  self->help = type->help != NULL ? _ (type->help) : "";
  add_setting (self, part->id, part->id, (Setting){ .role = SETTING_NAME, .label = _ ("Name") });
  for (size_t i = 0; i < type->n_params; i++)
    add_param (self, editor_document (editor), part, i);
  if (type->n_timings > 0)
    add_timing (self, editor_document (editor), part);
  for (size_t i = 0; i < type->n_probes; i++)
    add_fact (self, FACT_PROBE, g_strjoin (".", part->id, type->probes[i].name, NULL),
              g_strdup (_ (type->probes[i].help)));
}

static void
describe_net (Form *self, const Editor *editor)
{
  const Netlist *netlist = editor_sheet (editor)->netlist;
  const NetSpec *net = netlist->nets->pdata[self->subject.index];

  self->title = g_strdup (net_is_supply (net->name, NULL) ? _ ("Supply") : _ ("Net"));
  add_setting (
    self, net->name, net->name,
    (Setting){ .role = SETTING_NAME, .label = _ ("Name"), .help = _ ("GND, VCC and +12V are supplies") });
  for (guint i = 0; i < MIN (net->pins->len, MOST_PINS); i++) {
    PinRef ref = g_array_index (net->pins, PinRef, i);
    const PartConfig *part = netlist->parts->pdata[ref.part];
    const PartPin *pin = &part->pins[ref.pin];
    add_fact (self, FACT_PIN, g_strjoin (".", part->id, pin->name, NULL),
              g_strdup (pin->help != NULL && *pin->help != '\0' ? _ (pin->help) : ""));
  }
  if (net->pins->len > MOST_PINS) {
    guint rest = net->pins->len - MOST_PINS;
    add_fact (self, FACT_PIN, g_strdup_printf (ngettext ("%u more pin", "%u more pins", rest), rest),
              g_strdup (""));
  }
}

static void
add_title_and_text (Form *self, const char *title, const char *text_label, const char *text)
{
  add_setting (self, "", title, (Setting){ .role = SETTING_TITLE, .label = _ ("Title") });
  add_setting (self, "", text,
               (Setting){ .role = SETTING_TEXT,
                          .input = INPUT_TEXT,
                          .label = text_label,
                          .help = _ ("Shift+Enter starts a new line") });
}

static void
describe_note (Form *self, const Editor *editor)
{
  g_autofree char *title = NULL, *text = NULL;

  editor_get_note (editor, self->subject.index, &title, &text);
  self->title = g_strdup (_ ("Note"));
  add_title_and_text (self, title, _ ("Text"), text);
}

static void
describe_document (Form *self, const Editor *editor)
{
  const Document *document = editor_document (editor);

  self->title = g_strdup (_ ("Schematic"));
  add_title_and_text (self, document->title, _ ("Description"), document->description);
  add_setting (self, "", document->duration,
               (Setting){ .role = SETTING_DURATION,
                          .label = _ ("Duration"),
                          .help = _ ("Of a run, such as 20us. If empty, as long as the captures.") });
  add_corner (self, "", NULL, (int) document->corner);
}

static void
describe_other (Form *self, const Editor *editor)
{
  guint count = editor_selection (editor)->len;

  self->title = g_strdup_printf (ngettext ("%u item selected", "%u items selected", count), count);
  self->help = _ ("Select one part, net or note to change it, or nothing to change the schematic.");
}

static char *
list_faults (const Netlist *netlist, Subject subject)
{
  GString *text = g_string_new (NULL);

  for (guint i = 0; i < netlist->faults->len; i++) {
    const Fault *fault = &g_array_index (netlist->faults, Fault, i);
    if ((subject.kind == SUBJECT_PART && fault->part == subject.index)
        || (subject.kind == SUBJECT_NET && fault->net == subject.index))
      g_string_append_printf (text, "%s%s", text->len > 0 ? "\n" : "", fault->message);
  }
  return g_string_free (text, FALSE);
}

static Subject
pick_subject (Pick pick)
{
  static const SubjectKind kinds[] = {
    [PICK_NOTHING] = SUBJECT_OTHER, [PICK_PART] = SUBJECT_PART, [PICK_PIN] = SUBJECT_PART,
    [PICK_WIRE] = SUBJECT_NET,      [PICK_LABEL] = SUBJECT_NET, [PICK_BUS] = SUBJECT_OTHER,
    [PICK_NOTE] = SUBJECT_NOTE,
  };

  return (Subject){ kinds[pick.kind], kinds[pick.kind] == SUBJECT_OTHER ? -1 : pick.owner };
}

static bool
subject_equal (Subject a, Subject b)
{
  return a.kind == b.kind && a.index == b.index;
}

Subject
form_subject (const Editor *editor)
{
  const GArray *selection = editor_selection (editor);
  Subject found = { SUBJECT_DOCUMENT, -1 };
  bool has_part = false;

  for (guint i = 0; i < selection->len; i++)
    has_part |= pick_subject (g_array_index (selection, Pick, i)).kind == SUBJECT_PART;
  for (guint i = 0; i < selection->len; i++) {
    Subject each = pick_subject (g_array_index (selection, Pick, i));
    if (has_part && each.kind == SUBJECT_NET)
      continue;
    if (found.kind != SUBJECT_DOCUMENT && !subject_equal (found, each))
      return (Subject){ SUBJECT_OTHER, -1 };
    found = each;
  }
  return found;
}

Form *
form_new (const Editor *editor)
{
  static void (*const describers[]) (Form *, const Editor *) = {
    [SUBJECT_DOCUMENT] = describe_document, [SUBJECT_PART] = describe_part,   [SUBJECT_NET] = describe_net,
    [SUBJECT_NOTE] = describe_note,         [SUBJECT_OTHER] = describe_other,
  };
  Form *self = g_new0 (Form, 1);

  self->subject = form_subject (editor);
  self->faults = list_faults (editor_sheet (editor)->netlist, self->subject);
  self->help = "";
  self->settings = g_ptr_array_new_with_free_func ((GDestroyNotify) setting_unref);
  self->facts = g_array_new (FALSE, FALSE, sizeof (Fact));
  g_array_set_clear_func (self->facts, fact_clear);
  describers[self->subject.kind](self, editor);
  return self;
}

void
form_free (Form *self)
{
  g_free (self->title);
  g_free (self->faults);
  g_ptr_array_unref (self->settings);
  g_array_unref (self->facts);
  g_free (self);
}

bool
form_same_settings (const Form *a, const Form *b)
{
  bool same = subject_equal (a->subject, b->subject) && g_str_equal (a->title, b->title)
              && a->settings->len == b->settings->len;

  for (guint i = 0; same && i < a->settings->len; i++)
    same = g_str_equal (((const Setting *) a->settings->pdata[i])->label,
                        ((const Setting *) b->settings->pdata[i])->label);
  return same;
}

bool
form_same_facts (const Form *a, const Form *b)
{
  if (a->facts->len != b->facts->len)
    return false;
  for (guint i = 0; i < a->facts->len; i++) {
    const Fact *one = &g_array_index (a->facts, Fact, i), *other = &g_array_index (b->facts, Fact, i);
    if (one->kind != other->kind || !g_str_equal (one->name, other->name)
        || !g_str_equal (one->detail, other->detail))
      return false;
  }
  return true;
}

static const char *
name_at (const Document *document, SubjectKind kind, guint index)
{
  return kind == SUBJECT_PART ? ((const DocPart *) document->parts->pdata[index])->id
                              : ((const DocNet *) document->nets->pdata[index])->name;
}

/* Edits renumber parts and nets, and a faulty file may repeat a name, so it takes both to find one. */
static int
find_owner (const Setting *self, const Document *document)
{
  guint count = self->subject.kind == SUBJECT_PART ? document->parts->len : document->nets->len;

  for (guint i = 0; i < count; i++) {
    guint index = (self->subject.index + i) % count;
    if (g_str_equal (name_at (document, self->subject.kind, index), self->owner))
      return (int) index;
  }
  return -1;
}

static int
find_corner (const char *name)
{
  for (int corner = 0; corner_names[corner] != NULL; corner++)
    if (g_str_equal (name, corner_names[corner]))
      return corner;
  return -1;
}

static bool
apply_to_named (const Setting *self, Editor *editor, const char *text, GError **error)
{
  int index = find_owner (self, editor_document (editor));

  if (index < 0)
    return FAIL (error, ERROR_UNKNOWN_NAME, _ ("“%s” is no longer on the sheet."), self->owner);
  if (self->subject.kind == SUBJECT_NET)
    return editor_rename_net (editor, index, text, error);
  if (self->role == SETTING_NAME)
    return editor_rename_part (editor, index, text, error);
  if (self->role == SETTING_CORNER)
    return editor_set_corner (editor, index, find_corner (text), error);
  return editor_set_param (editor, index, self->label, *text != '\0' ? text : NULL, error);
}

static bool
apply_to_note (const Setting *self, Editor *editor, const char *typed, GError **error)
{
  g_autofree char *title = NULL, *text = NULL;
  bool is_title = self->role == SETTING_TITLE;

  if ((guint) self->subject.index >= editor_sheet (editor)->notes->len)
    return FAIL (error, ERROR_UNKNOWN_NAME, _ ("The note is no longer on the sheet."));
  editor_get_note (editor, self->subject.index, &title, &text);
  return editor_set_note (editor, self->subject.index, is_title ? typed : title, is_title ? text : typed, error);
}

bool
setting_apply (const Setting *self, Editor *editor, const char *text, GError **error)
{
  static const DocumentProperty properties[] = {
    [SETTING_TITLE] = PROPERTY_TITLE,
    [SETTING_TEXT] = PROPERTY_DESCRIPTION,
    [SETTING_DURATION] = PROPERTY_DURATION,
  };
  g_autofree char *value = g_strdup (text);

  /* Spaces may matter in a text, such as one to write to a sector, and in a file's name. */
  if (self->input == INPUT_LINE)
    g_strstrip (value);
  if (self->subject.kind == SUBJECT_NOTE)
    return apply_to_note (self, editor, value, error);
  if (self->subject.kind != SUBJECT_DOCUMENT)
    return apply_to_named (self, editor, value, error);
  if (self->role == SETTING_CORNER)
    return editor_set_corner (editor, -1, find_corner (value), error);
  return editor_set_property (editor, properties[self->role], value, error);
}
