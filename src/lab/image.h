/* A sector image: the payloads in order of cylinder, head and number, with a table of their states beside it. */
#pragma once

#include "coding/layout.h"

typedef struct {
  guint n_sectors;
  guint n_filled; /* with a notice, for want of verified data */
} ImageCount;

/* Of the table: the image's own with ".status.csv" after it. */
char *image_status_path (const char *path);

/* Refuses paths that cannot be written or would replace `input`, so that a long run is not wasted. */
bool image_check_path (const char *path, const char *input, GError **error);

/* Every track that has a good header among `sectors` is written whole. Fails if there is none. */
bool image_write (const char *path, const GPtrArray *sectors, const Layout *layout, ImageCount *count,
                  GError **error);
