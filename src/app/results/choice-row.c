#include "app/results/choice-row.h"

#include "app/application.h"
#include "app/chooser.h"
#include "app/labels.h"
#include "app/menus.h"
#include "base/i18n.h"
#include "coding/track-image.h"

/* Any other channel can be typed. */
enum { MOST_OFFERS = 32, RATE_DIGITS = 4 };

struct _AppChoiceRow {
  AdwBin parent;
  GtkLabel *label, *fact, *refusal, *reason;
  GtkEntry *entry;
  GtkMenuButton *menu_button;
  GtkWidget *reset_button;

  int choice;
  char *in_force;
  GStrv offers;
};

G_DEFINE_FINAL_TYPE (AppChoiceRow, app_choice_row, ADW_TYPE_BIN)

static const char *const titles[N_CHOICES] = {
  [TOPIC_CHANNEL] = N_ ("C_hannel"), [TOPIC_EDGE] = N_ ("_Edge"),     [TOPIC_ENCODING] = N_ ("E_ncoding"),
  [TOPIC_RATE] = N_ ("Data _rate"),  [TOPIC_LAYOUT] = N_ ("La_yout"), [CHOICE_SEPARATOR] = N_ ("Se_parator"),
};

/* `message` may be NULL. */
static void
show_text (AppChoiceRow *self, const char *text, const char *message)
{
  g_autofree char *valid = g_utf8_make_valid (text, -1);

  gtk_editable_set_text (GTK_EDITABLE (self->entry), valid);
  gtk_editable_set_position (GTK_EDITABLE (self->entry), -1);
  label_show (self->refusal, message);
  refusal_mark (GTK_WIDGET (self), GTK_WIDGET (self->entry), message != NULL);
}

void
app_choice_row_refuse (AppChoiceRow *self, const char *text, const char *message)
{
  show_text (self, text, message);
  g_debug ("Refused %s: %s", gtk_label_get_text (self->label), message);
}

/* Until the capture has been read again, the field goes on showing what is in force. */
static void
choose (AppChoiceRow *self, const char *text)
{
  GVariant *target = g_variant_new ("(is)", self->choice, text);

  show_text (self, self->in_force, NULL);
  gtk_widget_activate_action_variant (GTK_WIDGET (self), "win.choose", target);
}

static void
on_entered (AppChoiceRow *self)
{
  const char *text = gtk_editable_get_text (GTK_EDITABLE (self->entry));

  if (g_str_equal (text, self->in_force))
    show_text (self, self->in_force, NULL);
  else
    choose (self, text);
}

/* Text that was never entered must not pass for what the capture was read with. */
static void
on_left (AppChoiceRow *self)
{
  GtkRoot *root = gtk_widget_get_root (GTK_WIDGET (self));

  if (root != NULL && gtk_window_is_active (GTK_WINDOW (root))
      && !gtk_widget_get_visible (GTK_WIDGET (self->refusal)))
    show_text (self, self->in_force, NULL);
}

static void
choose_action (GtkWidget *row, G_GNUC_UNUSED const char *name, GVariant *text)
{
  choose (APP_CHOICE_ROW (row), g_variant_get_string (text, NULL));
}

static void
on_file_chosen (void *row, GFile *file)
{
  const char *path = file != NULL ? g_file_peek_path (file) : NULL;

  if (path != NULL && g_utf8_validate (path, -1, NULL))
    choose (row, path);
  else if (file != NULL)
    app_choice_row_refuse (
      row, APP_CHOICE_ROW (row)->in_force,
      _ ("A schematic cannot refer to that file. Copy it to a local folder, under a plain name."));
}

static void
browse_action (GtkWidget *row, G_GNUC_UNUSED const char *name, G_GNUC_UNUSED GVariant *parameter)
{
  const FileKind kind = { _ ("Choose a Layout"), _ ("Layouts"), (const char *const[]){ "layout", NULL } };

  chooser_open (GTK_WINDOW (gtk_widget_get_root (row)), &kind, on_file_chosen, row);
}

/* What is offered. */

static void
add_channels (GPtrArray *names, const GPtrArray *channels)
{
  for (guint i = 0; i < channels->len && names->len < MOST_OFFERS; i++) {
    const Channel *channel = channels->pdata[i];
    if (channel->kind == CHANNEL_BUS)
      add_channels (names, channel->bits);
    else
      g_ptr_array_add (names, g_strdup (channel->name));
  }
}

static GStrv
list_offers (int choice, const Capture *capture)
{
  const char *const *const fixed[N_CHOICES] = {
    [TOPIC_EDGE] = (const char *const[]){ "rising", "falling", "both", NULL },
    [TOPIC_ENCODING] = encoding_names,
    [TOPIC_RATE] = (const char *const[]){ "125 kbit/s", "150 kbit/s", "250 kbit/s", "300 kbit/s", "500 kbit/s",
                                          "1 Mbit/s", "5 Mbit/s", "7.5 Mbit/s", NULL },
    [CHOICE_SEPARATOR] = separator_names,
  };

  if (choice == TOPIC_LAYOUT)
    return layout_list_shipped ();
  if (choice != TOPIC_CHANNEL)
    return g_strdupv ((GStrv) fixed[choice]);

  GPtrArray *names = g_ptr_array_new ();
  add_channels (names, capture->channels);
  g_ptr_array_add (names, NULL);
  return (GStrv) g_ptr_array_free (names, FALSE);
}

static void
fill_menu (GtkMenuButton *button, void *row)
{
  const AppChoiceRow *self = row;
  g_autoptr (GMenu) menu = g_menu_new (), values = g_menu_new ();

  menu_append_plain (menu, _ ("Automatic"), "choice.choose", g_variant_new_string (""));
  if (self->choice == TOPIC_LAYOUT)
    g_menu_append (menu, _ ("From a _File…"), "choice.browse");
  for (char **offer = self->offers; *offer != NULL; offer++)
    menu_append_plain (values, *offer, "choice.choose", g_variant_new_string (*offer));
  g_menu_append_section (menu, NULL, G_MENU_MODEL (values));
  gtk_menu_button_set_menu_model (button, G_MENU_MODEL (menu));
}

/* What was found. */

static const char *
explain_separator (const ReadPlan *plan, bool chosen)
{
  if (plan->separator == NULL)
    return NULL;
  if (chosen)
    return _ ("You chose it.");
  if (board_choose (plan->layout) == SEPARATOR_DP84910)
    return _ ("The DP84910 is made for RLL 1,7. Its analog waveform is synthesised.");
  return board_choose (plan->layout) == SEPARATOR_WD10C20
           ? _ ("The WD10C20 is made for MFM hard disks at this rate.")
           : _ ("The Am9581 reads FM, MFM and RLL; the WD10C20 is made only for MFM hard disks at 5 Mbit/s.");
}

static char *
describe_cells (const Layout *layout, double bit_rate)
{
  g_autofree char *rate =
    quantity_format (layout != NULL ? track_cell_rate (layout, bit_rate) : 2 * bit_rate, UNIT_HERTZ, RATE_DIGITS);

  return g_strdup_printf (_ ("Cell rate: %s"), rate);
}

void
app_choice_row_show (AppChoiceRow *self, const Contents *contents)
{
  const ReadPlan *plan = contents->plan;
  const char *chosen = contents->request->choices[self->choice];
  bool is_separator = self->choice == CHOICE_SEPARATOR;
  const Finding *findings = plan->detection->findings;
  const char *found = is_separator ? plan->separator : findings[self->choice].value;
  double bit_rate = plan->detection->bit_rate;
  g_autofree char *cells =
    self->choice == TOPIC_RATE && bit_rate > 0 ? describe_cells (plan->layout, bit_rate) : NULL;

  g_free (self->in_force);
  self->in_force = g_strdup (chosen != NULL ? chosen : found != NULL ? found : "");
  show_text (self, self->in_force, NULL);
  label_show (self->fact, cells);
  label_show (self->reason,
              is_separator ? explain_separator (plan, chosen != NULL) : findings[self->choice].reason);
  gtk_widget_set_visible (self->reset_button, chosen != NULL);
  g_strfreev (self->offers);
  self->offers = list_offers (self->choice, plan->capture);
  g_debug ("%s is “%s”, %s", gtk_label_get_text (self->label), self->in_force,
           chosen != NULL ? "chosen" : "automatic");
}

AppChoiceRow *
app_choice_row_new (int choice)
{
  AppChoiceRow *self = g_object_new (APP_TYPE_CHOICE_ROW, NULL);

  self->choice = choice;
  gtk_label_set_text_with_mnemonic (self->label, _ (titles[choice]));
  return self;
}

static void
app_choice_row_finalize (GObject *object)
{
  g_free (APP_CHOICE_ROW (object)->in_force);
  g_strfreev (APP_CHOICE_ROW (object)->offers);
  G_OBJECT_CLASS (app_choice_row_parent_class)->finalize (object);
}

static void
app_choice_row_class_init (AppChoiceRowClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  G_OBJECT_CLASS (class)->finalize = app_choice_row_finalize;
  gtk_widget_class_install_action (widget_class, "choice.choose", "s", choose_action);
  gtk_widget_class_install_action (widget_class, "choice.browse", NULL, browse_action);
  gtk_widget_class_set_template_from_resource (widget_class, UI_RESOURCE ("choice-row.ui"));
  gtk_widget_class_bind_template_child (widget_class, AppChoiceRow, label);
  gtk_widget_class_bind_template_child (widget_class, AppChoiceRow, fact);
  gtk_widget_class_bind_template_child (widget_class, AppChoiceRow, refusal);
  gtk_widget_class_bind_template_child (widget_class, AppChoiceRow, reason);
  gtk_widget_class_bind_template_child (widget_class, AppChoiceRow, entry);
  gtk_widget_class_bind_template_child (widget_class, AppChoiceRow, menu_button);
  gtk_widget_class_bind_template_child (widget_class, AppChoiceRow, reset_button);
  gtk_widget_class_bind_template_callback (widget_class, on_entered);
  gtk_widget_class_bind_template_callback (widget_class, on_left);
}

static void
app_choice_row_init (AppChoiceRow *self)
{
  self->in_force = g_strdup ("");
  gtk_widget_init_template (GTK_WIDGET (self));
  gtk_menu_button_set_create_popup_func (self->menu_button, fill_menu, self, NULL);
}
