/* One part of a circuit, with its parameters parsed, its files loaded and its pins known. */
#pragma once

#include "sim/part-type.h"

/* A parameter as the user typed it. */
typedef struct {
  char *name;
  char *text;
} ParamText;

typedef struct {
  double number; /* a quantity in its base unit, an integer, or the index of a choice */
  const char *text;
} ParamValue;

struct PartConfig {
  char *id;
  const PartType *type;
  Corner corner;
  ParamValue *values; /* in the order of the type's params */
  const PartPin *pins;
  size_t n_pins;
  SimTime length; /* of what the part replays, or 0 */

  bool stands_in; /* for a part that could not be made; it can be drawn, but not run */

  void *data; /* what `configure` loaded */
  GDestroyNotify free_data;
};

static inline SimTime
part_config_time (const PartConfig *self, int param)
{
  return time_from_seconds (self->values[param].number);
}

/* The errors do not name the part. */
PartConfig *part_config_new (const char *id, const PartType *type, const ParamText *params, size_t n_params,
                             const PartContext *context, GError **error);

/* Stands in for a part that could not be made. It has its type's usual pins, and any others in `pin_names`, which
 * may be NULL. */
PartConfig *part_config_new_stand_in (const char *id, const PartType *type, const ParamText *params,
                                      size_t n_params, const GPtrArray *pin_names);
void part_config_free (PartConfig *self);

/* For `configure`: gives the part these pins, which must outlive it, as `data` does. */
void part_config_set_pins (PartConfig *self, const PartPin *pins, size_t n_pins);

/* For `configure`: takes over `data`. */
void part_config_keep (PartConfig *self, void *data, GDestroyNotify free_data);

/* By name or number; -1 on failure. */
int part_config_find_pin (const PartConfig *self, const char *name, GError **error);

/* By name; -1 on failure. */
int part_type_find_param (const PartType *type, const char *name, GError **error);

/* Whether the text is a path, and not empty or a shipped layout's name. */
bool part_param_names_file (const PartParam *param, const char *text);

/* Parses and checks the range. `value->text` is left alone. */
bool part_param_parse (const PartParam *param, const char *text, ParamValue *value, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (PartConfig, part_config_free)
