/* A run's signals as a tree to choose from: each part with its probes and pins, then the nets. Without a netlist
 * they are a capture's channels, in their scopes. */
#pragma once

#include "sim/netlist.h"
#include "sim/recording.h"

typedef struct SignalNode SignalNode;

struct SignalNode {
  char *label;
  char *detail;        /* such as a probe's help or a pin's net; may be empty */
  char *name;          /* in full, such as U1.RCLK; NULL for a branch */
  char *words;         /* what a search looks in */
  GPtrArray *signals;  /* Signal: one, or a bus's bits with the most significant first; NULL for a branch */
  GPtrArray *children; /* NULL for a leaf */
  SignalNode *parent;
  int depth; /* 0 for the root's children */
  bool open;
};

/* Gives the root. It borrows from the recording. `netlist` may be NULL, or newer than the recording. */
SignalNode *signal_tree_new (const Recording *recording, const Netlist *netlist);
void signal_tree_free (SignalNode *root);

/* The SignalNodes to list, from the top. With no words in `search`, they are those in open branches; otherwise the
 * leaves that have every word, under their branches. `*best` is the line of the likeliest leaf, or 0. */
GPtrArray *signal_tree_lines (const SignalNode *root, const char *search, guint *best);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (SignalNode, signal_tree_free)
