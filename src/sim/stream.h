/* Signals too lively for events, as samples. They ride on an analog net's slow voltage, and pass through the same
 * resistors and capacitors and the same conductances that parts give with part_source().
 *
 * Sample n stands for the time n × step. Samples are only ever worked out up to the present, so a part runs a block
 * behind the kernel and hides that in its output delay. Before it lets anything change, it catches up; the change
 * then acts at its own instant. */
#pragma once

#include "sim/part.h"

/* The most samples in one call, and the furthest behind the present that a part may read or write. */
enum { STREAM_MOST_SAMPLES = 256, STREAM_MOST_LAG = 2048 };

/* One for the whole simulation: the schematic's "sample-step". */
SimTime part_stream_step (const Part *part);

/* How many samples lie before the present. */
gint64 part_stream_due (const Part *part);

/* A PIN_STREAM_OUT pin is a voltage behind the conductance that it last gave part_source(), which also sets its
 * slow part. These samples are the rest. A part either writes them as it goes, in order, or leaves it to be asked
 * through its type's `produce`. Samples that it never gives are zero. Of a balanced pair, the first pin is `volts`
 * / 2 and the second its opposite. */
void part_write_pair (Part *part, int pin, int other_pin, gint64 first, int count, const float *volts);

/* The whole voltage of a PIN_STREAM_IN pin, slow part included; zeros for an open one. Reading goes forwards, and
 * may skip. */
void part_read_stream (Part *part, int pin, gint64 first, int count, float *volts);

/* The first pin of a balanced pair minus the second. With PIN_STREAM_PAIRED on the second, the two cost no more
 * than one, and only the calls for pairs may be used. */
void part_read_pair (Part *part, int pin, int other_pin, gint64 first, int count, float *volts);

/* `produce` is asked for each sample once, in order, but perhaps long after its time; never for a PIN_STREAM_PAIRED
 * pin. A sample must not depend on when or with which others it is asked for. This has it asked for all that are
 * due, so that the part can change or forget something. */
void part_stream_catch_up (Part *part, int pin);

/* Whether anything may read or record the samples of a PIN_STREAM_OUT pin, or of the pair that it begins. */
bool part_stream_is_used (const Part *part, int pin);

/* Whether any PIN_STREAM_OUT pin reaches this pin, directly or through resistors and capacitors. */
bool part_stream_reaches (const Part *part, int pin);

/* Adds samples to a TRACE_LINE probe, leaving out those that a straight line stands for. */
void part_probe_stream (Part *part, int probe, gint64 first, int count, const float *values);
