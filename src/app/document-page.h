/* An open document: its palette, schematic, waveforms and side panel, and how each leads to the others. */
#pragma once

#include "app/lesson/lesson-pane.h"
#include "app/session/session.h"

#include <adwaita.h>

#define APP_TYPE_DOCUMENT_PAGE (app_document_page_get_type ())
G_DECLARE_FINAL_TYPE (AppDocumentPage, app_document_page, APP, DOCUMENT_PAGE, AdwBin)

/* Call it once. The page adds the actions "panes", "side-panel", "palette" and "find-part" to `actions`. */
void app_document_page_attach (AppDocumentPage *self, AppSession *session, GActionMap *actions);

AppLessonPane *app_document_page_lesson_pane (AppDocumentPage *self);
