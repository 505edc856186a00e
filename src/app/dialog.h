/* Messages and questions. Their text is never markup, and their window's title is the heading. */
#pragma once

#include <adwaita.h>

typedef struct {
  const char *id;
  const char *label; /* untranslated */
  AdwResponseAppearance appearance;
} Answer;

/* Gets the chosen answer's id. */
typedef void (*AnswerHandler) (void *object, const char *id, AdwMessageDialog *dialog);

void dialog_tell (GtkWindow *parent, const char *heading, const char *message);

/* `answers` ends with a NULL id. Cancel comes before them, has the id "cancel", and is what Enter gives unless an
 * answer is suggested. `handler` is not called once `object`, a GObject, is gone. */
GtkWidget *dialog_ask (GtkWindow *parent, const char *heading, const char *message, const Answer *answers,
                       AnswerHandler handler, void *object);
