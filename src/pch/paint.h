/* As core.h, for the painters and the tests. */
#include <gio/gio.h>
#include <json-glib/json-glib.h>
#include <math.h>
#include <pango/pangocairo.h>
