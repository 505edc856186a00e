#include "sim/event-queue.h"
#include "support/support.h"

/* Delays from nothing to far past the wheel, with pauses at arbitrary times. */
static void
test_instants_come_whole_and_in_order (void)
{
  enum { PENDING = 200 };

  g_autofree EventQueue *queue = g_new0 (EventQueue, 1);
  g_autoptr (GRand) random = g_rand_new_with_seed (4);
  SimTime due[PENDING] = { 0 }, now = 0;

  for (int i = 0; i < PENDING; i++)
    event_queue_add (queue, 0, 0, EVENT_TIMER, &due[i]);
  for (int round = 0; round < 30000; round++) {
    SimTime first = TIME_NEVER, until = now + g_rand_int_range (random, 0, round % 1000 < 500 ? 300 : 3000000);
    int expected = 0;
    for (int i = 0; i < PENDING; i++)
      first = MIN (first, due[i]);
    for (int i = 0; i < PENDING; i++)
      expected += due[i] == first && first <= until;

    Event *event = event_queue_take (queue, now, until);
    now = MIN (first, until);
    for (Event *next; event != NULL; event = next, expected--) {
      SimTime *target = event->target;
      next = event->next;
      g_assert_cmpint (event->time, ==, now);
      event_queue_recycle (queue, event);
      *target = now
                + (g_rand_boolean (random) ? (SimTime) pow (2, g_rand_double_range (random, -1, 23))
                                           : 524288 + g_rand_int_range (random, -200, 200));
      event_queue_add (queue, now, *target, EVENT_TIMER, target);
    }
    g_assert_cmpint (expected, ==, 0);
  }
  event_queue_clear (queue);
}

int
main (int argc, char **argv)
{
  test_init (&argc, &argv);
  ADD_TEST ("event-queue", test_instants_come_whole_and_in_order);
  return g_test_run ();
}
