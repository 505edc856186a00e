#include "signal/noise.h"
#include "signal/vector.h"
#include "support/support.h"

#include <complex.h>

enum { LENGTH = 203 };

static void
fill_at_random (float *samples)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (1);

  for (int i = 0; i < LENGTH; i++)
    samples[i] = (float) g_rand_double_range (random, -1, 1);
}

static void
test_arithmetic_follows_its_formulas (void)
{
  float in[LENGTH], out[LENGTH];

  fill_at_random (in);
  for (int avx2 = 0; avx2 < 2; avx2++) {
    vector_allow_avx2 (avx2);
    vector_fill (out, 0.5f, LENGTH);
    vector_add (out, in, 3, LENGTH);
    vector_scale (out, out, 2, -4, LENGTH);
    vector_ramp (out, out, 1, 0.01f, LENGTH);
    for (int i = 0; i < LENGTH; i++)
      g_assert_cmpfloat_with_epsilon (out[i], (6 * in[i] - 3) * (1 + 0.01 * i), 1e-5);
  }
}

static void
test_an_outlier_is_found_wherever_it_lies (void)
{
  float in[LENGTH];

  for (int i = 0; i < 2 * LENGTH; i++) {
    float min = -2, max = 2, outlier = i % 3 == 0 ? -3 : 3;
    vector_allow_avx2 (i < LENGTH);
    fill_at_random (in);
    g_assert_cmpint (vector_find_outside (in, LENGTH, -1, 1), ==, LENGTH);
    in[i % LENGTH] = outlier;
    g_assert_cmpint (vector_find_outside (in, LENGTH, -1, 1), ==, i % LENGTH);
    for (int count = 0; count < LENGTH; count++)
      g_assert_cmpint (vector_find_outside (in, count, -1, 1), ==, MIN (count, i % LENGTH));
    vector_range (in, LENGTH, &min, &max);
    g_assert_cmpfloat (min, ==, MIN (outlier, -2));
    g_assert_cmpfloat (max, ==, MAX (outlier, 2));
  }
}

static void
test_sections_recur_alike_on_both_paths (void)
{
  float in[LENGTH], out[2][LENGTH];

  fill_at_random (in);
  for (int order = 1; order <= 2; order++) {
    double b2 = order == 2 ? 0.03 : 0, a1 = order == 2 ? -1.9 : -0.999, a2 = order == 2 ? 0.92 : 0;
    for (int avx2 = 0; avx2 < 2; avx2++) {
      Section section = { 0 };
      vector_allow_avx2 (avx2);
      section_set (&section, 0.02, -0.01, b2, a1, a2);
      memcpy (out[avx2], in, sizeof in);
      for (int i = 0; i < LENGTH; i += 29)
        (order == 2 ? section_run : section_run_first_order) (&section, out[avx2] + i, out[avx2] + i, 29);
    }
    g_assert_cmpmem (out[0], sizeof in, out[1], sizeof in);

    double last = 0, before = 0;
    for (int i = 0; i < LENGTH; i++) {
      double y =
        0.02 * in[i] - 0.01 * (i > 0 ? in[i - 1] : 0) + b2 * (i > 1 ? in[i - 2] : 0) - a1 * last - a2 * before;
      g_assert_cmpfloat_with_epsilon (out[0][i], y, 2e-6);
      before = last;
      last = y;
    }
  }
}

static void
test_noise_depends_only_on_seed_and_time (void)
{
  Noise noise = { 5, 1, 50e6 }, other = { 6, 1, 50e6 };
  float whole[2 * LENGTH] = { 0 }, pieces[LENGTH] = { 0 }, reseeded[LENGTH] = { 0 };
  float coarse[LENGTH] = { 0 }, coarsest[LENGTH] = { 0 };

  noise_add (&noise, NS (1), 2000, 2 * LENGTH, whole);
  noise_add (&noise, NS (10), 200, LENGTH, coarsest);
  vector_allow_avx2 (false);
  noise_add (&noise, NS (2), 1000, LENGTH, coarse);
  vector_allow_avx2 (true);
  noise_add (&other, NS (2), 1000, LENGTH, reseeded);
  for (int i = 0; i < LENGTH; i += 7)
    noise_add (&noise, NS (2), 1000 + i, 7, pieces + i);
  for (size_t i = 0; i < LENGTH; i++) {
    g_assert_cmpfloat (pieces[i], ==, coarse[i]);
    g_assert_cmpfloat_with_epsilon (pieces[i], whole[2 * i], 1e-5);
    g_assert_cmpfloat_with_epsilon (coarsest[i / 5], pieces[i - i % 5], 1e-5);
    g_assert_cmpfloat (pieces[i], !=, reseeded[i]);
  }
}

static double
power_at (const float *samples, int count, double turns_per_sample)
{
  double power = 0;

  for (int first = 0; first < count; first += 200) {
    double complex sum = 0, turn = cexp (2 * G_PI * I * turns_per_sample), phase = 1;
    for (int i = 0; i < 200; i++, phase *= turn)
      sum += samples[first + i] * phase;
    power += creal (sum * conj (sum));
  }
  return power;
}

static void
test_noise_is_gaussian_with_its_rms_and_bandwidth (void)
{
  enum { COUNT = 400000 };

  g_autofree float *samples = g_new0 (float, COUNT);
  double squares = 0, beyond = 0;

  noise_add (&(Noise){ 1, 0.5, 50e6 }, NS (2), 0, COUNT, samples);
  for (int i = 0; i < COUNT; i++) {
    squares += samples[i] * samples[i];
    beyond += fabsf (samples[i]) > 1.5f;
  }
  assert_between (sqrt (squares / COUNT), 0.495, 0.505);
  assert_between (beyond / COUNT, 0.0023, 0.0031);
  assert_between (power_at (samples, COUNT, 0.1) / power_at (samples, COUNT, 0.005), 0.45, 0.55);
}

int
main (int argc, char **argv)
{
  test_init (&argc, &argv);
  ADD_TEST ("vector", test_arithmetic_follows_its_formulas);
  ADD_TEST ("vector", test_an_outlier_is_found_wherever_it_lies);
  ADD_TEST ("vector", test_sections_recur_alike_on_both_paths);
  ADD_TEST ("vector", test_noise_depends_only_on_seed_and_time);
  ADD_TEST ("vector", test_noise_is_gaussian_with_its_rms_and_bandwidth);
  return g_test_run ();
}
