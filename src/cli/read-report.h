/* What `read` prints. */
#pragma once

#include "lab/image.h"
#include "lab/read.h"
#include "lab/tally.h"
#include "sim/recording.h"

typedef struct {
  ReadPlan *plan;
  Recording *recording;
  GPtrArray *sectors; /* with those of the retries */
  Tally *tally;
  const char *image_path; /* NULL unless an image was written */
  ImageCount image;
} ReadResult;

void read_report_json (const ReadResult *result);
void read_report_text (const ReadResult *result);
