/* What a lesson's step opens. It never depends on the steps that were visited before. */
#pragma once

#include "lab/lesson/lesson.h"
#include "schematic/knob.h"

/* Its schematic with its settings, its view and its sliders. It shares nothing with the lesson. */
Document *step_document (const LessonStep *self, GError **error);

/* Applies the lines of LINE_SET or LINE_SOLUTION. */
bool step_assign (const LessonStep *self, LineKind kind, Document *document, GError **error);

/* The parameter of "ID.PARAM = VALUE", and the value. */
Knob *step_parse_setting (const char *text, const Document *document, char **value, GError **error);

/* One such setting. */
bool step_apply_setting (const char *text, Document *document, GError **error);

/* Each gives the window's own name for what the step asks for, or NULL. */
const char *step_panes (const LessonStep *self);
const char *step_panel (const LessonStep *self);
