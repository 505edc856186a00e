/* The peer of session.py: has libsigrok stream a .sr, and only counts the samples. It looks for no hardware. */
#include <libsigrok/libsigrok.h>

static void
on_packet (G_GNUC_UNUSED const struct sr_dev_inst *device, const struct sr_datafeed_packet *packet, void *count)
{
  const struct sr_datafeed_logic *logic = packet->payload;

  if (packet->type == SR_DF_LOGIC)
    *(guint64 *) count += logic->length / logic->unitsize;
}

int
main (int argc, char **argv)
{
  struct sr_session *session;
  guint64 count = 0;

  if (argc != 2 || sr_session_load (NULL, argv[1], &session) != SR_OK
      || sr_session_datafeed_callback_add (session, on_packet, &count) != SR_OK
      || sr_session_start (session) != SR_OK || sr_session_run (session) != SR_OK)
    return 1;
  printf ("%" G_GUINT64_FORMAT "\n", count);
  return 0;
}
