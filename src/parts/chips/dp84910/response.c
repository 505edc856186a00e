/* The sheet's figure of the filter is lost, so this is the standard seven-pole low-pass with 0.05° of phase ripple.
 * Each boost is the one that gives the peaking of tables VI and VII, and the poles are then scaled to give the
 * bandwidth of tables Va and Vc. */
#include "parts/chips/dp84910/response.h"

#include <glib.h>
#include <math.h>

enum { N_EQS = 8, N_PAIRS = DP_FILTER_POLES / 2 };

/* For a cutoff of one radian per second. */
static const double prototype[1 + N_PAIRS][2] = {
  { -0.86133, 0 },
  { -0.84248, 0.77927 },
  { -0.77102, 1.53523 },
  { -0.57279, 2.24550 },
};

typedef struct {
  double boost;    /* the prototype is multiplied by 1 - boost × s² */
  double widening; /* of its cutoff by that */

  /* In MHz, the cutoff is top[0] × XTLIN - top[1], less step[0] × XTLIN - step[1] for each step of the code. */
  double top[2], step[2];
} Row;

static const Row data_rows[N_EQS] = {
  { 2.083, 2.644, { 3.4594, 8.7398 }, { 0.026331, 0.086751 } },
  { 1.578, 2.527, { 3.2147, 7.3136 }, { 0.024363, 0.074151 } },
  { 1.358, 2.463, { 3.0278, 6.4295 }, { 0.022887, 0.066185 } },
  { 1.113, 2.375, { 2.8403, 5.6269 }, { 0.021422, 0.059365 } },
  { 0.923, 2.288, { 2.6678, 4.8513 }, { 0.020077, 0.052433 } },
  { 0.741, 2.176, { 2.4876, 4.3786 }, { 0.018727, 0.048455 } },
  { 0.613, 2.066, { 2.3675, 4.4670 }, { 0.017828, 0.048271 } },
  { 0.473, 1.897, { 2.1751, 4.8720 }, { 0.016450, 0.051574 } },
};

static const Row servo_rows[N_EQS] = {
  { 1.034, 2.342, { 2.7258, 4.9201 }, { 0.020475, 0.053289 } },
  { 0.832, 2.237, { 2.6334, 5.1666 }, { 0.019883, 0.055912 } },
  { 0.713, 2.155, { 2.4648, 4.5824 }, { 0.018543, 0.049550 } },
  { 0.577, 2.029, { 2.3386, 5.1777 }, { 0.017666, 0.054288 } },
  { 0.456, 1.871, { 2.1728, 5.5646 }, { 0.016692, 0.059598 } },
  { 0.234, 1.450, { 1.8836, 5.0496 }, { 0.014272, 0.050838 } },
  { 0.058, 1.089, { 1.2651, 0.5037 }, { 0.009182, 0.010845 } },
  { 0, 1, { 1.0368, -0.4774 }, { 0.007341, 0.000213 } },
};

/* With the most boost, and with the least. */
static const double data_gains[] = { 0.6, 1.33 }, servo_gains[] = { 1.0, 1.77 };

/* The equations are straight-line fits, which fail for a slow XTLIN. Below this the cutoff is in proportion. */
#define LEAST_FITTED_MHZ 5.0

static double
cutoff_hertz (const Row *row, const DpFilterSetting *setting)
{
  double fitted = fmax (setting->crystal_hertz / 1e6, LEAST_FITTED_MHZ);
  double cutoff = row->top[0] * fitted - row->top[1] - setting->code * (row->step[0] * fitted - row->step[1]);

  return cutoff * setting->crystal_hertz / fitted;
}

DpFilterResponse
dp_filter_response (const DpFilterSetting *setting)
{
  const Row *row = &(setting->servo ? servo_rows : data_rows)[setting->eq];
  const double *gains = setting->servo ? servo_gains : data_gains;
  DpFilterResponse self = { .gain = gains[0] + (gains[1] - gains[0]) * setting->eq / (N_EQS - 1),
                            .cutoff_hertz = cutoff_hertz (row, setting) };
  double scale = 2 * G_PI * self.cutoff_hertz / row->widening;

  for (int i = 0; i <= N_PAIRS; i++)
    self.poles[i] = scale * (prototype[i][0] + I * prototype[i][1]);
  for (int i = 1; i <= N_PAIRS; i++)
    self.poles[N_PAIRS + i] = conj (self.poles[i]);
  self.zero = row->boost > 0 ? scale / sqrt (row->boost) : INFINITY;
  return self;
}
