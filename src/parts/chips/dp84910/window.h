/* The data side of the DP84910's synchronizer: the strobed window, SDO, /DLO and the preamble detector. */
#pragma once

#include "parts/chips/dp84910/control.h"

typedef struct {
  double fixed_shift, shift_cells; /* the strobe: picoseconds, plus a share of the window */
  bool is_invalid;
  int preamble_cells;

  guint caught; /* bit 0 for the window that is next to go out, and bit 1 for the one after */
  int cells_since_pulse, n_preamble_pulses;
  double shown_opens, shown_closes;
  SimTime closed_at;
} DpWindow;

void dp_window_follow_control (DpWindow *self, const DpControl *control);

/* How many cells later than nominal the window lies, at a frequency in cycles per picosecond. */
static inline double
dp_window_shift (const DpWindow *self, double frequency)
{
  return self->shift_cells + self->fixed_shift * frequency;
}

/* A read's first pulse has restarted the VCO. Its own window is the next to go out, or else the one after it. */
void dp_window_begin (Part *part, DpWindow *self, bool sends_first);
void dp_window_end (Part *part, DpWindow *self);

/* A pulse at `time`, which is `cells` after the nominal start of the window that is next to go out. Gives how far
 * it is from the nearer edge of its window, in cells. */
double dp_window_catch (Part *part, DpWindow *self, SimTime time, double cells, double frequency);

/* As SCLK falls, sends out the window that nominally began `cells` ago. */
void dp_window_send (Part *part, DpWindow *self, double cells, double frequency);

/* Shows on /DLO a pulse that comes at `time`, which is not in the past. */
void dp_window_show_delayed (Part *part, const DpWindow *self, SimTime time, double frequency);
