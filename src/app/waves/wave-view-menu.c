/* The menu of a place in the waveforms. */
#include "app/menus.h"
#include "app/waves/wave-view-private.h"
#include "base/i18n.h"
#include "paint/wave/wave-hover.h"

static void
append (GMenu *menu, const char *label, const char *action, GVariant *target)
{
  g_autoptr (GMenuItem) item = g_menu_item_new (label, NULL);

  g_menu_item_set_action_and_target_value (item, action, target);
  g_menu_append_item (menu, item);
}

static void
fill_for_marker (GMenu *menu, int marker)
{
  append (menu, _ ("Re_name the Marker…"), "waves.edit-marker", g_variant_new_int32 (marker));
  append (menu, _ ("_Remove the Marker"), "waves.remove-marker", g_variant_new_int32 (marker));
}

static void
fill_for_time (GMenu *menu, SimTime time)
{
  g_autoptr (GMenu) rest = g_menu_new ();

  append (menu, _ ("Put Cursor _A Here"), "waves.set-cursor", g_variant_new ("(ix)", CURSOR_A, time));
  append (menu, _ ("Put Cursor _B Here"), "waves.set-cursor", g_variant_new ("(ix)", CURSOR_B, time));
  append (menu, _ ("Add a _Marker Here"), "waves.add-marker-at", g_variant_new_int64 (time));
  g_menu_append (rest, _ ("_Zoom to the Cursors"), "waves.zoom-to-cursors");
  g_menu_append (rest, _ ("_Remove the Cursors"), "waves.remove-cursors");
  g_menu_append_section (menu, NULL, G_MENU_MODEL (rest));
}

void
wave_view_show_menu (AppWaveView *self, double x, double y)
{
  g_autoptr (GMenu) menu = g_menu_new ();
  int marker = wave_layout_marker_at (&self->scene, x, y);

  if (marker >= 0)
    fill_for_marker (menu, marker);
  else
    fill_for_time (menu, wave_hover_snap (&self->scene, x, y));
  gtk_popover_menu_set_menu_model (GTK_POPOVER_MENU (self->plot_menu), G_MENU_MODEL (menu));
  popover_pop_up_at (self->plot_menu, self->area, x, y);
}
