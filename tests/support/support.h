/* Small things that most tests need. */
#pragma once

#include "base/error.h"

#include <string.h>

/* g_test_init(), with a private cache, and a scratch folder for each test. */
void test_init (int *argc, char ***argv);

/* Registers a test under its function's name. */
#define ADD_TEST(group, function) g_test_add_func ("/" group "/" #function, function)

/* A file in ../shared. Where that is absent, marks the test as skipped and gives NULL. */
char *shared_file (const char *relative);

/* A path in the test's scratch folder, and a file written there. A `length` of -1 means up to the NUL. */
char *scratch_path (const char *name);
char *scratch_file (const char *name, const char *content, gssize length);

/* While it is full, no file can grow past a few bytes. */
void set_disk_full (bool is_full);

/* Tests write JSON with single quotes, to spare the backslashes. */
GBytes *json_bytes (const char *single_quoted);

#define assert_contains(text, part)                                                                                \
  G_STMT_START                                                                                                     \
  {                                                                                                                \
    const char *whole_text = (text);                                                                               \
    if (whole_text == NULL || strstr (whole_text, part) == NULL)                                                   \
      g_assert_cmpstr (whole_text, ==, part);                                                                      \
  }                                                                                                                \
  G_STMT_END

/* Checks the code and a part of the message, then clears the error. */
#define assert_failed(error, code, part)                                                                           \
  G_STMT_START                                                                                                     \
  {                                                                                                                \
    g_assert_error (error, PLATTER_ERROR, code);                                                                   \
    assert_contains ((error) != NULL ? (error)->message : NULL, part);                                             \
    g_clear_error (&(error));                                                                                      \
  }                                                                                                                \
  G_STMT_END

#define assert_between(value, low, high)                                                                           \
  G_STMT_START                                                                                                     \
  {                                                                                                                \
    double between_value = (double) (value);                                                                       \
    g_assert_cmpfloat (between_value, >=, low);                                                                    \
    g_assert_cmpfloat (between_value, <=, high);                                                                   \
  }                                                                                                                \
  G_STMT_END
