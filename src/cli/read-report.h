/* What `read` prints. */
#pragma once

#include "cli/command.h"
#include "lab/disk/disk-summary.h"
#include "lab/tally.h"
#include "sim/recording.h"

/* The files that were written. */
typedef struct {
  const char *image_path; /* NULL unless an image was */
  ImageCount image;
  const char *unverified_folder; /* NULL unless that was asked for */
  GHashTable *unverified;        /* a set of paths */
} ReadOutputs;

typedef struct {
  ReadPlan *plan;
  Recording *recording;
  GPtrArray *sectors; /* with those of the retries */
  Tally *tally;
  const ReadOutputs *outputs;
} ReadResult;

void read_report_json (const ReadResult *result);
void read_report_text (const ReadResult *result);

/* The same for a whole disk. */
bool read_report_disk_json (const DiskSummary *summary, const ReadOutputs *outputs, GError **error);
void read_report_disk_text (const DiskSummary *summary, const ReadOutputs *outputs);

/* What both have. */
void read_report_add_outputs (JsonObject *root, const ReadOutputs *outputs);
void read_report_print_outputs (const ReadOutputs *outputs);
