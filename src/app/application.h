/* The program as the desktop sees it: its command line, its keys and its About window. */
#pragma once

#include <adwaita.h>

#define UI_RESOURCE(name) "/org/platterscope/Platterscope/" name

GApplication *application_new (void);
