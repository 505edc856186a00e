#include "paint/wave/wave-export.h"

#include "paint/picture.h"
#include "paint/wave/lanes/wave-painters.h"
#include "paint/wave/wave-paint.h"

#define FONT_FAMILY "Cantarell, Sans"

typedef struct {
  WaveScene scene;
  const Palette *palette;
  double scale;
} Picture;

/* The first coat keeps the page from showing through the seams between shapes. */
static void
paint_picture (cairo_t *cr, const void *data)
{
  const Picture *self = data;

  colour_set (cr, self->palette->background);
  cairo_paint (cr);
  wave_paint_vectors (cr, &self->scene, self->palette, FONT_FAMILY);
}

static void
add_row_names (GString *svg, const void *data)
{
  const Picture *self = data;
  g_autofree int *edges = wave_layout_row_edges (&self->scene);

  for (guint i = 0; i < self->scene.rows->len; i++) {
    double middle = wave_layout_rows_top (&self->scene) + (edges[i] + edges[i + 1]) / 2.0;
    if (edges[i] < edges[i + 1])
      picture_add_text (svg, ((const WaveRow *) self->scene.rows->pdata[i])->name, WAVE_MARGIN * self->scale,
                        (middle + WAVE_FONT_PIXELS / 3.0) * self->scale, WAVE_FONT_PIXELS * self->scale, false);
  }
}

bool
wave_export (const WaveScene *scene, const Palette *palette, double scale, const char *path, GError **error)
{
  g_autofree int *edges = wave_layout_row_edges (scene);
  g_autoptr (GPtrArray) rows = g_ptr_array_new_with_free_func (g_free);
  Picture picture = { *scene, palette, scale };

  /* The rows keep the heights that they have in the view, and lose what only guides the user's hand. */
  for (guint i = 0; i < scene->rows->len; i++) {
    WaveRow *row = g_memdup2 (scene->rows->pdata[i], sizeof *row);
    row->look.height = edges[i + 1] - edges[i];
    row->selected = false;
    g_ptr_array_add (rows, row);
  }
  picture.scene.rows = rows;
  picture.scene.selected = -1;
  picture.scene.scroll = 0;
  picture.scene.duration = picture.scene.swept.span = 0;
  picture.scene.height = wave_layout_rows_top (&picture.scene) + edges[rows->len];
  return picture_write_searchable (path, scene->width, picture.scene.height, scale, paint_picture, add_row_names,
                                   &picture, error);
}
