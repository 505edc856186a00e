/* Picks out the headers and data fields among sites, some of which are only payload that looks like a mark. True
 * pairs are alike: in the distance between their fields, and in how each field begins. */
#include "lab/infer/sites.h"

#include <string.h>

enum {
  LONGEST_HEADER_CELLS = 120 * BYTE_CELLS, /* with its gap; no data field is so short */
  SPLICE_CELLS = 8 * BYTE_CELLS,           /* that a rewritten data field may move by */
  MOST_CANDIDATES = 1024,
  MOST_SITES_BETWEEN = 2,
  RLL_OPENING = 3, /* intervals, of about a byte */
  SYNC_BIT_OPENING = 7,
  CLEAR_WEIGHT = 8,
};

typedef struct {
  const Site *header, *data;
  bool is_clear; /* no site follows for the length of a data field */
} Candidate;

static bool
open_alike (const CellTrack *track, const Site *a, const Site *b)
{
  const guint8 *intervals = track->train->cells->data;
  guint count = track->encoding == ENCODING_RLL ? RLL_OPENING : SYNC_BIT_OPENING;

  if (!pattern_equal (&a->pattern, &b->pattern) || a->sync_interval != b->sync_interval)
    return false;
  /* Data can hold an RLL mark or a sync bit, but no broken clock rule. */
  return (track->encoding != ENCODING_RLL && !a->pattern.is_sync_bit)
         || (MAX (a->pulse, b->pulse) + count < track->n_pulses
             && memcmp (intervals + a->pulse + 1, intervals + b->pulse + 1, count) == 0);
}

static bool
are_alike (const CellTrack *track, const Candidate *a, const Candidate *b)
{
  size_t one = a->data->cell - a->header->cell, other = b->data->cell - b->header->cell;

  return MAX (one, other) - MIN (one, other) <= SPLICE_CELLS && open_alike (track, a->header, b->header)
         && open_alike (track, a->data, b->data);
}

static GArray *
list_candidates (const CellTrack *track, const GArray *sites)
{
  GArray *candidates = g_array_new (FALSE, FALSE, sizeof (Candidate));
  const Site *site = (const Site *) sites->data;

  for (guint i = 0; i < sites->len && candidates->len < MOST_CANDIDATES; i++)
    for (guint j = i + 1;
         j < sites->len && j <= i + 1 + MOST_SITES_BETWEEN && site[j].cell - site[i].cell < LONGEST_HEADER_CELLS;
         j++) {
      size_t next = j + 1 < sites->len ? site[j + 1].cell : track->cells->len;
      g_array_append_vals (candidates,
                           &(Candidate){ &site[i], &site[j], next - site[j].cell >= LONGEST_HEADER_CELLS }, 1);
    }
  return candidates;
}

/* Gives how well those that are like `model` speak for it, and adds them to `pairs` if there is one. */
static int
gather (const CellTrack *track, const GArray *candidates, const Candidate *model, GArray *pairs)
{
  size_t free_from = 0;
  int weight = 0;

  for (guint i = 0; i < candidates->len; i++) {
    const Candidate *each = &g_array_index (candidates, Candidate, i);
    if (each->header->cell < free_from || !are_alike (track, each, model))
      continue;
    free_from = each->data->cell + LONGEST_HEADER_CELLS;
    weight += each->is_clear ? CLEAR_WEIGHT : 1;
    if (pairs != NULL)
      g_array_append_vals (pairs, &(SitePair){ *each->header, *each->data }, 1);
  }
  return weight;
}

GArray *
sites_pair (const CellTrack *track, const GArray *sites)
{
  g_autoptr (GArray) candidates = list_candidates (track, sites);
  GArray *pairs = g_array_new (FALSE, FALSE, sizeof (SitePair));
  const Candidate *best = NULL;

  for (int i = 0, most = 0; i < (int) candidates->len; i++) {
    const Candidate *model = &g_array_index (candidates, Candidate, i);
    int weight = gather (track, candidates, model, NULL);
    best = weight > most ? model : best;
    most = MAX (most, weight);
  }
  if (best != NULL)
    gather (track, candidates, best, pairs);
  for (guint i = 0; i < pairs->len; i++) {
    SitePair *pair = &g_array_index (pairs, SitePair, i);
    pair->room = ((i + 1 < pairs->len ? pair[1].header.cell : track->cells->len) - pair->data.cell) / BYTE_CELLS;
  }
  return pairs;
}
