/* A signal generator and an oscilloscope for the bench's balanced pairs, which work in exact samples. The bench
 * owns them. A pair is two signals, as in "CHAN1 CHAN2", and its volts are the first's minus the second's. */
#pragma once

#include "support/bench.h"

#include <complex.h>

/* It is silent at first. Give it more at any time, even between runs, as long as that lies in the future. */
typedef struct Generator Generator;

Generator *generator_new (Bench *bench, const char *pair);

typedef struct {
  double hertz, peak_to_peak; /* a sine, which rises through zero at time 0 */
  double second_harmonic;     /* as a fraction of that */
  double offset;
} Tone;

/* Each replaces the tone before it, so they come in order. */
void generator_tone (Generator *self, SimTime from, Tone tone);
void generator_sine (Generator *self, SimTime from, double hertz, double peak_to_peak);

typedef enum { BUMP_LORENTZIAN, BUMP_GAUSSIAN } BumpShape;

/* Bumps add to the tone and to each other. The width is at half height. */
void generator_bump (Generator *self, BumpShape shape, SimTime time, SimTime width, double volts);

typedef struct Scope Scope;

/* It has the samples until this long before the time that the run has reached. */
#define SCOPE_LAG NS (200)

Scope *scope_new (Bench *bench, const char *pair);

double scope_at (const Scope *self, SimTime time);
double scope_mean (const Scope *self, SimTime from, SimTime to);
double scope_peak_to_peak (const Scope *self, SimTime from, SimTime to);

/* When the signal is furthest from zero. */
SimTime scope_peak_time (const Scope *self, SimTime from, SimTime to);

/* The Fourier transform of a stretch that holds the whole of a pulse. */
double complex scope_spectrum (const Scope *self, double hertz, SimTime from, SimTime to);

/* A steady sine's peak volts and phase, against a cosine from time 0. It takes four cycles. */
double complex scope_phasor (const Scope *self, double hertz, SimTime from);
