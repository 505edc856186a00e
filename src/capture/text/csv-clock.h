/* What a table's times mean: their unit, their origin, or the rate of its rows. */
#pragma once

#include "capture/text/csv-survey.h"

typedef struct {
  double rate; /* 0 if it is not known */

  /* Times in a unit. */
  int exponent;
  Instant origin;

  /* Times that count samples, by so much each. */
  double per_sample, first_sample;

  /* Each row is the next sample. Any times are too coarse to be used, and are only checked. */
  bool counts_rows;
} CsvClock;

/* Asks for what neither the file nor the options say. */
bool csv_clock_find (CsvClock *self, const CsvLayout *layout, const CsvSurvey *survey, Import *import,
                     GError **error);

/* TIME_NEVER where that is longer than the longest time. */
SimTime csv_clock_time (const CsvClock *self, const CsvCell *cell);
SimTime csv_clock_sample_time (const CsvClock *self, double sample);
