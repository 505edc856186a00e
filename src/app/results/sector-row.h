/* A line of the sector table, or its headings. */
#pragma once

#include "lab/survey.h"

#include <gtk/gtk.h>

GtkWidget *sector_row_new (void);
GtkWidget *sector_row_new_headings (void);
void sector_row_show (GtkWidget *row, const SurveyEntry *entry);

/* Shows the columns that fit in so many pixels. */
void sector_row_fit (GtkWidget *row, int width);
