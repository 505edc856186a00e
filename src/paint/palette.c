#include "paint/palette.h"

#define HEX(rgb)                                                                                                   \
  {                                                                                                                \
    (((rgb) >> 16) & 255) / 255.0, (((rgb) >> 8) & 255) / 255.0, ((rgb) &255) / 255.0, 1                           \
  }

/* Good and bad are a bluish green and a vermilion, which stay apart under red-green colour blindness. */
static const Palette light_palette = {
  .background = HEX (0xffffff),
  .panel = HEX (0xf6f5f4),
  .grid = HEX (0xe4e2df),
  .text = HEX (0x241f31),
  .dim_text = HEX (0x66636d),
  .accent = HEX (0x1c71d8),
  .wire = HEX (0x1a5fb4),
  .logic = HEX (0x00795c),
  .analog = HEX (0x813d9c),
  .floating = HEX (0x8a7000),
  .good = HEX (0x00795c),
  .warning = HEX (0xa86500),
  .bad = HEX (0xc43e00),
  .hues = { HEX (0x0060a8), HEX (0xb06e00), HEX (0x00795c), HEX (0xb0508a), HEX (0x2a8fc4), HEX (0xc43e00),
            HEX (0x5e5c64) },
};

static const Palette dark_palette = {
  .background = HEX (0x1e1e1e),
  .panel = HEX (0x2b2b2e),
  .grid = HEX (0x3a3a3e),
  .text = HEX (0xf2f1ef),
  .dim_text = HEX (0xa8a6ad),
  .accent = HEX (0x78aeed),
  .wire = HEX (0x8ab8f0),
  .logic = HEX (0x4fd6a8),
  .analog = HEX (0xdc8add),
  .floating = HEX (0xe8d44d),
  .good = HEX (0x4fd6a8),
  .warning = HEX (0xf5b942),
  .bad = HEX (0xff8552),
  .hues = { HEX (0x6c9cf0), HEX (0xf5b942), HEX (0x4fd6a8), HEX (0xe69ac4), HEX (0x99dcff), HEX (0xff8552),
            HEX (0xc0bfbc) },
};

const Palette *
palette_get (bool dark)
{
  return dark ? &dark_palette : &light_palette;
}

void
colour_set (cairo_t *cr, Colour colour)
{
  cairo_set_source_rgba (cr, colour.red, colour.green, colour.blue, colour.alpha);
}

Colour
colour_fade (Colour colour, double alpha)
{
  colour.alpha *= alpha;
  return colour;
}

Colour
colour_mix (Colour base, Colour other, double share)
{
  return (Colour){ base.red + share * (other.red - base.red), base.green + share * (other.green - base.green),
                   base.blue + share * (other.blue - base.blue), 1 };
}

Colour
palette_ghost (const Palette *palette)
{
  return colour_mix (palette->dim_text, palette->background, 0.25);
}
