/* Precompiled, since reading these took half of a build. Each source still includes what it uses. */
#include <gio/gio.h>
#include <json-glib/json-glib.h>
#include <math.h>
