/* Sectors in words, for the waveforms and for lists. */
#pragma once

#include "lab/survey.h"
#include "paint/palette.h"

/* Such as "C20 H1 S6". */
char *sector_text_address (const SectorAddress *address);

/* Up to `length` bytes of the payload as text, without the filler after it. Where that would be nothing but dots,
 * it gives the first bytes in hexadecimal, or says which byte fills the sector. Empty without a payload. */
char *sector_text_payload (const Sector *sector, size_t length);

/* The address, "Bad header", or for a later pass such as "C20 H1 S6 #2". */
char *sector_text_entry (const SurveyEntry *entry);

/* Such as "good, deleted" or "missing". */
char *sector_text_status (const SurveyEntry *entry);

/* The setting of the retry that read it, and the bits that were corrected; NULL for a sector with neither. */
char *sector_text_remedy (const Sector *sector);

/* The address and the status, and any remedy on a second line. */
char *sector_text_tooltip (const SurveyEntry *entry);

/* Empty if it is not known. */
char *sector_text_margin (PulseMargin margin);

/* Hexadecimal pairs, or a character for each byte. Each is followed by a space, if a pair, or after every
 * `per_line` by a line's end; 0 gives one line. */
char *sector_text_hex (GBytes *bytes, size_t per_line);
char *sector_text_ascii (GBytes *bytes, size_t per_line);

Colour sector_colour (const Palette *palette, SectorStatus status);
