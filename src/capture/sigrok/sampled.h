/* The readers of evenly sampled files. libsigrok is never initialised for these, and so never looks for hardware.
 */
#pragma once

#include "capture/import.h"

bool sigrok_recognise (const FileHead *head);
bool sigrok_read (Import *import, FILE *stream, GError **error);

bool dsl_recognise (const FileHead *head);
bool dsl_read (Import *import, FILE *stream, GError **error);

bool wav_recognise (const FileHead *head);
bool wav_read (Import *import, FILE *stream, GError **error);

bool raw_logic_read (Import *import, FILE *stream, GError **error);
bool raw_analog_read (Import *import, FILE *stream, GError **error);
