/* Errors in what users give us. A message says what is wrong, where, and what to do. */
#pragma once

#include <glib.h>
#include <stdbool.h>

#define PLATTER_ERROR (platter_error_quark ())

typedef enum {
  ERROR_UNREADABLE, /* missing, a folder, or no permission */
  ERROR_UNWRITABLE,
  ERROR_EMPTY,
  ERROR_WRONG_KIND,
  ERROR_DAMAGED, /* cut short, or not well formed */
  ERROR_NEWER_FORMAT,
  ERROR_NO_RATE,
  ERROR_LIMIT,
  ERROR_UNKNOWN_NAME,
  ERROR_BAD_VALUE,
  ERROR_CIRCUIT, /* well formed, but cannot be simulated */
  ERROR_USAGE,
} ErrorCode;

GQuark platter_error_quark (void);

/* Sets the error and gives false, for `return FAIL (...)`. A macro, so that analysers see the false. */
#define FAIL(error, code, ...) (g_set_error (error, PLATTER_ERROR, code, __VA_ARGS__), false)

/* Puts "PLACE: " before an error that is already set, and gives false. */
#define FAIL_IN(error, ...) (error_add_place (error, __VA_ARGS__), false)

void error_add_place (GError **error, const char *format, ...) G_GNUC_PRINTF (2, 3);

/* The rest of a message that starts with "PLACE: ", and otherwise all of it. */
const char *error_without_place (const char *message, const char *place);
