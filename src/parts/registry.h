/* Every type of part. */
#pragma once

#include "sim/part-type.h"

/* In the order that lists show them; ends with NULL. */
extern const PartType *const part_types[];

/* Ignores letter case. */
const PartType *part_type_find (const char *id, GError **error);
