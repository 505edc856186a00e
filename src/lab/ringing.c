#include "lab/ringing.h"

#include <complex.h>
#include <math.h>

#define LEAST_DAMPING 0.01
#define MOST_DAMPING 10.0

/* How many times the variance of the noise a fit must account for. A fit to noise alone gets about 15. */
#define LEAST_SIGNIFICANCE 100

/* And the share of the variance that it must account for while it lives, which is for so many time constants. */
#define LEAST_EXPLAINED 0.8
#define LIFETIME 3

/* The search ends when it has both figures to within this share. */
#define PRECISION 1e-3

enum { DAMPING_STEPS = 8, FREQUENCY_STEPS = 28, MOST_MOVES = 200 };

typedef struct {
  double time, value; /* the time from the first */
} Point;

typedef struct {
  double damping, frequency; /* in radians a second */
  double squares, explained; /* the points' sum of squares about their mean, and the fit's part of it */
} Fit;

/* The response's size and phase enter it linearly, so for each damping and frequency they follow directly. */
static Fit
fit_at (const Point *points, size_t count, double damping, double frequency)
{
  double complex root = frequency * csqrt (damping * damping - 1 + 1e-12);
  double n = (double) count, a = 0, b = 0, aa = 0, ab = 0, bb = 0, ay = 0, by = 0, y = 0, yy = 0;

  for (size_t i = 0; i < count; i++) {
    double complex slow = cexp ((root - damping * frequency) * points[i].time);
    double first = creal (slow);
    double second = damping < 1 ? cimag (slow) : exp ((-creal (root) - damping * frequency) * points[i].time);
    a += first;
    b += second;
    aa += first * first;
    ab += first * second;
    bb += second * second;
    ay += first * points[i].value;
    by += second * points[i].value;
    y += points[i].value;
    yy += points[i].value * points[i].value;
  }
  aa -= a * a / n;
  ab -= a * b / n;
  bb -= b * b / n;
  ay -= a * y / n;
  by -= b * y / n;

  double determinant = aa * bb - ab * ab;
  bool is_solvable = determinant > 1e-9 * aa * bb;
  return (Fit){ damping, frequency, yy - y * y / n,
                is_solvable ? (bb * ay * ay - 2 * ab * ay * by + aa * by * by) / determinant : 0 };
}

static Fit
better (Fit a, Fit b)
{
  return b.explained > a.explained ? b : a;
}

/* From half a cycle in the whole stretch to one in six points. */
static Fit
search_coarsely (const Point *points, size_t count)
{
  double slowest = G_PI / points[count - 1].time, range = (double) count / 3;
  Fit best = { 1, slowest, 0, 0 };

  for (int i = 0; i < DAMPING_STEPS; i++)
    for (int j = 0; j < FREQUENCY_STEPS; j++)
      best = better (
        best, fit_at (points, count, 0.04 * pow (1.9, i), slowest * pow (range, (double) j / FREQUENCY_STEPS)));
  return best;
}

static Fit
refine (const Point *points, size_t count, Fit best)
{
  double step = 1.3;

  for (int move = 0; move < MOST_MOVES && step > 1 + PRECISION; move++) {
    Fit centre = best;
    for (int i = -1; i <= 1; i++)
      for (int j = -1; j <= 1; j++)
        best =
          better (best, fit_at (points, count, CLAMP (centre.damping * pow (step, i), LEAST_DAMPING, MOST_DAMPING),
                                centre.frequency * pow (step, j)));
    if (best.explained <= centre.explained)
      step = sqrt (step);
  }
  return best;
}

/* A pattern in the data also gives a swing, but not one that dies away as the fit does. */
static bool
is_convincing (const Point *points, size_t count, Fit fit)
{
  double decay = fit.frequency * (fit.damping - sqrt (fmax (fit.damping * fit.damping - 1, 0)));
  size_t alive = RINGING_LEAST_POINTS;

  while (alive < count && points[alive].time * decay < LIFETIME)
    alive++;

  Fit early = fit_at (points, alive, fit.damping, fit.frequency);
  return alive < count && fit.damping < MOST_DAMPING && early.explained > LEAST_EXPLAINED * early.squares
         && fit.explained > LEAST_SIGNIFICANCE * (fit.squares - fit.explained) / (double) count;
}

double
ringing_damping (const Trace *trace, size_t first, size_t end)
{
  if (first + RINGING_LEAST_POINTS > end)
    return NAN;

  size_t count = end - first;
  g_autofree Point *points = g_new (Point, count);
  for (size_t i = 0; i < count; i++)
    points[i] = (Point){ time_to_seconds (trace_time (trace, first + i) - trace_time (trace, first)),
                         trace_value (trace, first + i) };

  Fit fit = refine (points, count, search_coarsely (points, count));
  return is_convincing (points, count, fit) ? fit.damping : NAN;
}
