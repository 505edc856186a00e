/* Works an editor by the names of things, as a user would by sight. These abort where an edit is refused. */
#pragma once

#include "schematic/edit/editor.h"

/* From JSON in single quotes; an example's name; or nothing. */
Editor *editing_open (const char *single_quoted);
Editor *editing_open_example (const char *name);
Editor *editing_open_empty (void);

int editing_part (const Editor *editor, const char *id);
int editing_net (const Editor *editor, const char *name);

/* A place is "ID.PIN", for the pin's tip, or "X,Y". */
GridPoint editing_point (const Editor *editor, const char *place);

/* Ids, and places on wires or labels, with spaces between them. */
void editing_select (Editor *editor, const char *things);

/* Places a part or a block of the catalog. */
bool editing_try_place (Editor *editor, const char *id, int x, int y, GError **error);
void editing_place (Editor *editor, const char *id, int x, int y);

/* By the path that the editor finds. */
bool editing_try_wire (Editor *editor, const char *from, const char *to, GError **error);
void editing_wire (Editor *editor, const char *from, const char *to);

/* Places, with spaces between them, as GridPoints. */
GArray *editing_corners (const Editor *editor, const char *places);

/* Such as "N1: G1.Y G2.A; GND: R1.2". */
char *editing_describe_nets (const Editor *editor);

/* The same object as a net's line in the file, without its name and pins, and in single quotes. */
char *editing_describe_route (const Editor *editor, const char *net);

/* The sheet shows exactly the nets, and the saved file would open as the same text and drawing. */
void editing_assert_sound (const Editor *editor);

/* For a call whose last argument is `&error`. */
#define assert_edited(call)                                                                                        \
  G_STMT_START                                                                                                     \
  {                                                                                                                \
    g_autoptr (GError) error = NULL;                                                                               \
    bool edited = call;                                                                                            \
    g_assert_no_error (error);                                                                                     \
    g_assert_true (edited);                                                                                        \
  }                                                                                                                \
  G_STMT_END

#define assert_refused(editor, call, reason)                                                                       \
  G_STMT_START                                                                                                     \
  {                                                                                                                \
    g_autoptr (GError) error = NULL;                                                                               \
    g_autofree char *text_before = document_to_text (editor_document (editor));                                    \
    g_assert_false (call);                                                                                         \
    assert_contains (error != NULL ? error->message : NULL, reason);                                               \
    g_autofree char *text_after = document_to_text (editor_document (editor));                                     \
    g_assert_cmpstr (text_after, ==, text_before);                                                                 \
  }                                                                                                                \
  G_STMT_END

#define assert_nets(editor, expected)                                                                              \
  G_STMT_START                                                                                                     \
  {                                                                                                                \
    g_autofree char *described = editing_describe_nets (editor);                                                   \
    g_assert_cmpstr (described, ==, expected);                                                                     \
    editing_assert_sound (editor);                                                                                 \
  }                                                                                                                \
  G_STMT_END

#define assert_route(editor, net, expected)                                                                        \
  G_STMT_START                                                                                                     \
  {                                                                                                                \
    g_autofree char *described = editing_describe_route (editor, net);                                             \
    g_assert_cmpstr (described, ==, expected);                                                                     \
    editing_assert_sound (editor);                                                                                 \
  }                                                                                                                \
  G_STMT_END
