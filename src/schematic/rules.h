/* Checks a circuit's wiring without running it. */
#pragma once

#include "sim/netlist.h"

typedef enum {
  RULE_FAULT, /* the circuit cannot run: a missing file, a repeated name, an unknown type, pin or value */
  RULE_OPEN_INPUT,
  RULE_OUTPUTS_JOINED,
  RULE_NO_NETWORK, /* an analog pin with nothing for it to work on */
} RuleKind;

typedef struct {
  RuleKind kind;
  int part, pin, net; /* indexes into the netlist; each is -1 for none */
  char *message;
} RuleFinding;

/* RuleFindings, faults first. */
GPtrArray *rules_check (const Netlist *netlist);
