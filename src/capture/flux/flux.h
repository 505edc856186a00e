/* The readers of flux files. */
#pragma once

#include "capture/import.h"

bool kryoflux_recognise (const FileHead *head);
bool kryoflux_read (Import *import, FILE *stream, GError **error);

bool scp_recognise (const FileHead *head);
bool scp_read (Import *import, FILE *stream, GError **error);

bool tr_recognise (const FileHead *head);
bool tr_read (Import *import, FILE *stream, GError **error);
