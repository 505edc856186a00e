/* A schematic as the user wrote it. Nothing here is checked against the parts' descriptions: document_resolve()
 * does that, so a document with a mistake in it can still be held, shown and saved. */
#pragma once

#include "sim/netlist.h"

#include <json-glib/json-glib.h>

/* What a new sheet starts with. */
#define NEW_DURATION "20us"

/* In each of these, `other` holds the keys that have no field of their own, such as "checks" and "view", and keeps
 * them through a save. It may be NULL in a part or a net. Copies share the JSON values: replace, never change. */

typedef struct {
  char *id;
  char *type;
  GArray *params; /* ParamText */
  int corner;     /* a Corner, or -1 for the document's */
  JsonObject *other;
} DocPart;

typedef struct {
  char *name;
  GPtrArray *pins; /* "ID.NAME" or "ID.NUMBER" */
  JsonObject *other;
} DocNet;

typedef struct {
  char *name;   /* for messages: the file's path, or the example's name */
  char *folder; /* that paths in parameters are relative to */
  char *title;  /* this and the next two may be NULL */
  char *description;
  char *duration;
  Corner corner;
  SimTime sample_step;
  GPtrArray *parts; /* DocPart */
  GPtrArray *nets;  /* DocNet */
  JsonObject *other;
} Document;

Document *document_new (const char *name, const char *folder);
Document *document_copy (const Document *self);
void document_free (Document *self);

DocPart *document_add_part (Document *self, const char *id, const char *type);
DocNet *document_add_net (Document *self, const char *name);
DocPart *document_find_part (const Document *self, const char *id);
int document_part_index (const Document *self, const char *id); /* -1 for none */
DocNet *document_find_net (const Document *self, const char *name);

/* Sets an error that suggests the nearest id, and gives false. */
bool document_fail_no_part (const Document *self, const char *id, GError **error);

/* Names of parameters ignore letter case. */
const char *doc_part_param (const DocPart *part, const char *name);
void doc_part_set_param (DocPart *part, const char *name, const char *text);

/* Those of a capture part. */
void doc_part_import_options (const DocPart *self, ImportOptions *options);

/* One of the keys in `other`. NULL takes it away. */
void document_set_key (Document *self, const char *key, JsonNode *value);

/* Applies "ID.PARAM=VALUE". */
bool document_assign (Document *self, const char *assignment, GError **error);

/* Rewrites the paths in parameters, so that they lead to the same files from `folder`. */
void document_move (Document *self, const char *folder);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Document, document_free)
