/* Either matrix may be singular, but B = C + hG is not. With B = L L^T, the eigenvectors of L^-1 C L^-T make both
 * matrices diagonal at once. */
#include "sim/modes.h"

#include <math.h>

#define REFERENCE_SECONDS 1e-6
#define INSTANT_SECONDS 1e-14
#define LEAST_PIVOT 1e-15
#define NEGLIGIBLE 1e-18

enum { MOST_SWEEPS = 60 };

static bool
factorise (size_t n, double *matrix)
{
  for (size_t i = 0; i < n; i++)
    for (size_t j = 0; j <= i; j++) {
      double sum = matrix[i * n + j];
      for (size_t k = 0; k < j; k++)
        sum -= matrix[i * n + k] * matrix[j * n + k];
      if (i == j && !(sum > matrix[i * n + i] * LEAST_PIVOT))
        return false;
      matrix[i * n + j] = i == j ? sqrt (sum) : sum / matrix[j * n + j];
    }
  return true;
}

/* L^-T, whose columns are the first guess at the shapes. */
static double *
invert_transposed (size_t n, const double *lower)
{
  double *inverse = g_new0 (double, n *n);

  for (size_t column = 0; column < n; column++)
    for (size_t row = column + 1; row-- > 0;) {
      double sum = row == column;
      for (size_t k = row + 1; k <= column; k++)
        sum -= lower[k * n + row] * inverse[k * n + column];
      inverse[row * n + column] = sum / lower[row * n + row];
    }
  return inverse;
}

/* shapes^T matrix shapes */
static double *
project (size_t n, const double *matrix, const double *shapes)
{
  g_autofree double *half = g_new0 (double, n *n);
  double *result = g_new0 (double, n *n);

  for (size_t i = 0; i < n; i++)
    for (size_t k = 0; k < n; k++)
      for (size_t j = 0; j < n; j++)
        half[i * n + j] += matrix[i * n + k] * shapes[k * n + j];
  for (size_t k = 0; k < n; k++)
    for (size_t i = 0; i < n; i++)
      for (size_t j = 0; j < n; j++)
        result[i * n + j] += shapes[k * n + i] * half[k * n + j];
  return result;
}

static void
rotate (double *a, double *b, size_t n, size_t stride, double cosine, double sine)
{
  for (size_t k = 0; k < n * stride; k += stride) {
    double first = a[k];
    a[k] = cosine * first - sine * b[k];
    b[k] = sine * first + cosine * b[k];
  }
}

/* One sweep of Jacobi's method; false once there is nothing left to rotate. */
static bool
sweep (size_t n, double *matrix, double *shapes)
{
  bool rotated = false;

  for (size_t p = 0; p < n; p++)
    for (size_t q = p + 1; q < n; q++) {
      if (fabs (matrix[p * n + q]) < NEGLIGIBLE)
        continue;
      double ratio = (matrix[q * n + q] - matrix[p * n + p]) / (2 * matrix[p * n + q]);
      double tangent = copysign (1, ratio) / (fabs (ratio) + hypot (ratio, 1));
      double cosine = 1 / hypot (tangent, 1), sine = tangent * cosine;
      rotate (matrix + p, matrix + q, n, n, cosine, sine);
      rotate (matrix + p * n, matrix + q * n, n, 1, cosine, sine);
      rotate (shapes + p, shapes + q, n, n, cosine, sine);
      matrix[p * n + q] = matrix[q * n + p] = 0;
      rotated = true;
    }
  return rotated;
}

Modes *
modes_new (size_t n, const double *capacitance, const double *conductance)
{
  g_autofree double *blend = g_new (double, n *n);

  for (size_t i = 0; i < n; i++)
    for (size_t j = 0; j < n; j++)
      blend[i * n + j] = capacitance[i * n + j] + REFERENCE_SECONDS * conductance[i * n + j];
  if (!factorise (n, blend))
    return NULL;

  g_autofree double *shapes = invert_transposed (n, blend);
  g_autofree double *farads = project (n, capacitance, shapes);
  for (int i = 0; i < MOST_SWEEPS && sweep (n, farads, shapes); i++)
    continue;
  g_autofree double *siemens = project (n, conductance, shapes);

  Modes *self = g_rc_box_new (Modes);
  *self = (Modes){ .n = n, .modes = g_new (Mode, n), .shapes = g_new (double, n *n) };
  for (size_t k = 0, last = n; k < n; k++) {
    double c = farads[k * n + k], g = fmax (siemens[k * n + k], 0);
    bool dynamic = c > g * INSTANT_SECONDS;
    size_t place = dynamic ? self->n_dynamic++ : --last;
    self->modes[place] = dynamic ? (Mode){ g / c, 1 / c } : (Mode){ 0, 1 / g };
    for (size_t node = 0; node < n; node++)
      self->shapes[node * n + place] = shapes[node * n + k];
  }
  return self;
}

Modes *
modes_ref (Modes *self)
{
  return g_rc_box_acquire (self);
}

static void
modes_clear (void *data)
{
  g_free (((Modes *) data)->modes);
  g_free (((Modes *) data)->shapes);
}

void
modes_unref (Modes *self)
{
  g_rc_box_release_full (self, modes_clear);
}
