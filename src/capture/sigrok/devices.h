/* Live devices, through libsigrok. These calls take long, so they are for a worker. Each opens the device afresh,
 * which leaves it free for other programs in between. */
#pragma once

#include "base/error.h"

#include <gio/gio.h>

/* libsigrok's made-up analyser, which is no hardware. */
#define DEVICE_DEMO "demo"

typedef struct {
  char *name;
  bool is_analog;
  bool is_usual; /* the device starts with it switched on */
  int index;     /* a logic channel's bit in a sample */
} DeviceChannel;

typedef struct {
  char *id; /* a driver's name and its settings, such as "fx2lafw" or "ols:conn=/dev/ttyACM0:number=2" */
  char *title;
  GArray *channels;  /* DeviceChannel */
  GArray *rates;     /* guint64, rising; empty if the device does not tell */
  bool has_any_rate; /* those between the listed ones will do too */
  guint64 rate;      /* that it starts with, or 0 */
} Device;

/* Devices that can sample. An id asks only its own driver. NULL asks every driver, which probes the hardware, so it
 * must be the user's own wish. Finding none is an error only for an id. */
GPtrArray *devices_scan (const char *id, GCancellable *cancellable, GError **error);
void device_free (void *device);

/* Its functions are called in the recording thread. */
typedef struct {
  void (*take_logic) (void *data, const guint8 *samples, size_t unit_size, size_t count);
  void (*take_analog) (void *data, guint channel, const float *values, size_t stride, size_t count);
  void (*end_frame) (void *data);  /* of an oscilloscope; the time until the next is unknown */
  bool (*has_enough) (void *data); /* asked many times a second */
  void *data;
} DeviceSink;

/* `chosen` has a flag for each of the device's channels. `*rate` becomes the one that the device really used. */
bool device_record (const Device *self, const bool *chosen, guint64 *rate, guint64 count, const DeviceSink *sink,
                    GCancellable *cancellable, GError **error);
