/* Sectors in words, for the waveforms and for lists. */
#pragma once

#include "coding/sector.h"

/* Such as "C20 H1 S6". */
char *sector_text_address (const SectorAddress *address);

/* Up to `length` bytes of the payload as text, without the filler after it. Where that would be nothing but dots,
 * it gives the first bytes in hexadecimal, or says which byte fills the sector. Empty without a payload. */
char *sector_text_payload (const Sector *sector, size_t length);
