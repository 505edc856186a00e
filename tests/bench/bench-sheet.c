/* Times the editor on a schematic, through the window's own painter. Prints lines of a name and a number;
 * times are seconds of CPU time. */
#include "paint/sheet/sheet-scene.h"
#include "schematic/document-file.h"
#include "schematic/rules.h"

#include <time.h>

enum { WIDTH = 1366, HEIGHT = 768, N_FRAMES = 40 };

typedef struct {
  Editor *editor;
  Hand *hand;
  GPtrArray *findings;
  SheetViewport viewport;
} View;

static double
now (void)
{
  return (double) clock () / CLOCKS_PER_SEC;
}

/* Into a new image each time, as the window does. */
static void
paint (const View *self)
{
  cairo_surface_t *image = cairo_image_surface_create (CAIRO_FORMAT_RGB24, WIDTH, HEIGHT);
  cairo_t *cr = cairo_create (image);
  SheetScene scene = { self->hand, true, SHEET_NOTHING, self->findings };

  sheet_scene_paint (cr, &scene, &self->viewport, palette_get (false));
  cairo_destroy (cr);
  cairo_surface_destroy (image);
}

static bool
view_open (View *self, const char *path, GError **error)
{
  g_autoptr (Document) document = document_load (path, error);

  self->editor = document != NULL ? editor_new (document, NULL, NULL, error) : NULL;
  if (self->editor == NULL)
    return false;
  self->hand = hand_new (self->editor);
  self->findings = rules_check (sheet_netlist (editor_sheet (self->editor)));
  self->viewport = (SheetViewport){ WIDTH, HEIGHT };
  sheet_viewport_fit (&self->viewport, sheet_bounds (editor_sheet (self->editor)));
  paint (self);
  return true;
}

/* The mean time of a frame while the pointer drags the middle part, and whatever else is selected. */
static double
drag (View *self, double scale)
{
  const Sheet *sheet = editor_sheet (self->editor);
  GridPoint at = sheet->symbols[sheet->n_symbols / 2].placement.at;
  SheetViewport fitted = self->viewport;

  if (scale > fitted.scale)
    self->viewport = (SheetViewport){ WIDTH, HEIGHT, at.x, at.y, scale };
  hand_point (self->hand, at.x, at.y, 0.1);
  hand_press (self->hand, false, false, NULL);
  paint (self);

  double start = now ();
  for (int frame = 1; frame <= N_FRAMES; frame++) {
    hand_point (self->hand, at.x + frame * 0.5, at.y + frame * 0.25, 0.1);
    paint (self);
  }
  g_assert (self->hand->gesture == GESTURE_MOVE);
  hand_cancel (self->hand);
  self->viewport = fitted;
  return (now () - start) / N_FRAMES;
}

static double
drag_at_worst_zoom (View *self)
{
  static const double scales[] = { 0, 2.5, 4, 6, 8, 12, 20 };
  double worst = 0;

  for (size_t i = 0; i < G_N_ELEMENTS (scales); i++) {
    double seconds = drag (self, scales[i]);
    g_debug ("%.1f pixels a step: %.1f ms", scales[i], seconds * 1000);
    worst = MAX (worst, seconds);
  }
  return worst;
}

int
main (int argc, char **argv)
{
  g_autoptr (GError) error = NULL;
  View view = { 0 };

  if (argc != 3 || !view_open (&view, argv[2], &error)) {
    g_printerr ("%s\n", error != NULL ? error->message : "Usage: bench-sheet open|drag SCHEMATIC");
    return EXIT_FAILURE;
  }
  g_print ("parts %u\nopen %f\n", editor_sheet (view.editor)->n_symbols, now ());
  if (g_str_equal (argv[1], "drag")) {
    g_print ("drag-one %f\n", drag_at_worst_zoom (&view));
    editor_select_all (view.editor);
    g_print ("drag-all %f\n", drag_at_worst_zoom (&view));
  }
  g_ptr_array_unref (view.findings);
  hand_free (view.hand);
  editor_free (view.editor);
  return EXIT_SUCCESS;
}
