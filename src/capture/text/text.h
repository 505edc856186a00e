/* The readers of text files. libsigrok's own misread ordinary VCD and CSV without a word. */
#pragma once

#include "capture/import.h"

bool vcd_recognise (const FileHead *head);
bool vcd_read (Import *import, FILE *stream, GError **error);

bool csv_recognise (const FileHead *head);
bool csv_read (Import *import, FILE *stream, GError **error);
