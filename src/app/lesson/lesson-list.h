/* The shipped lessons and how far each has come, for the start page. It looks again whenever it is shown. */
#pragma once

#include <adwaita.h>

#define APP_TYPE_LESSON_LIST (app_lesson_list_get_type ())
G_DECLARE_FINAL_TYPE (AppLessonList, app_lesson_list, APP, LESSON_LIST, AdwBin)
