#include "capture/text/number-text.h"

#include <math.h>
#include <string.h>

enum { TIDY_DIGITS = 7, EXACT_DIGITS = 9, MOST_PLAIN_DECIMALS = 12, MOST_PLAIN_ZEROS = 6 };

/* The eight digits of a number below 1e8, the first in the lowest byte. The number is halved three times, with
 * all its parts side by side in one word; the multiplications divide each part by 100, and then by 10. */
static inline guint64
eight_digits (guint64 number)
{
  guint64 fours = number / 10000 | number % 10000 << 32;
  guint64 hundreds = fours * 10486 >> 20 & 0x0000007f0000007f;
  guint64 twos = hundreds | (fours - hundreds * 100) << 16;
  guint64 tens = twos * 103 >> 10 & 0x000f000f000f000f;

  return tens | (twos - tens * 10) << 8;
}

static inline char *
put_digits (char *out, guint64 digits, int skipped)
{
  guint64 text = GUINT64_TO_LE ((digits | 0x3030303030303030) >> 8 * skipped);

  memcpy (out, &text, sizeof text);
  return out + 8 - skipped;
}

char *
number_text_integer (char *out, guint64 number)
{
  const guint64 group = 100000000;

  if (number >= group)
    return put_digits (number_text_integer (out, number / group), eight_digits (number % group), 0);
  guint64 digits = eight_digits (number);
  return put_digits (out, digits, number == 0 ? 7 : __builtin_ctzll (digits) / 8);
}

static double
shift_decimal (double number, int places)
{
  static const double powers[] = { 1e0, 1e1, 1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                   1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15 };
  size_t size = (size_t) ABS (places);
  double power = size < G_N_ELEMENTS (powers) ? powers[size] : pow (10, (double) size);

  return places < 0 ? number / power : number * power;
}

static char *
append (char *out, const char *text, int length)
{
  memcpy (out, text, (size_t) length);
  return out + length;
}

/* Writes `mantissa` divided by ten to the power of `decimals`. */
static char *
write_decimal (char *out, guint64 mantissa, int decimals)
{
  static const char zeros[] = "000000000000";
  char digits[NUMBER_TEXT_ROOM];

  for (; mantissa % 10 == 0; mantissa /= 10)
    decimals--;
  int length = (int) (number_text_integer (digits, mantissa) - digits);

  if (decimals > MOST_PLAIN_DECIMALS || decimals < -MOST_PLAIN_ZEROS) {
    int exponent = length - 1 - decimals;
    *out++ = digits[0];
    if (length > 1)
      out = append (append (out, ".", 1), digits + 1, length - 1);
    out = append (out, exponent < 0 ? "e-" : "e+", 2);
    *out++ = (char) ('0' + ABS (exponent) / 10);
    *out++ = (char) ('0' + ABS (exponent) % 10);
    return out;
  }
  if (decimals <= 0)
    return append (append (out, digits, length), zeros, -decimals);
  if (decimals >= length)
    return append (append (append (out, "0.", 2), zeros, decimals - length), digits, length);
  out = append (out, digits, length - decimals);
  return append (append (out, ".", 1), digits + length - decimals, decimals);
}

char *
number_text_float (char *out, float number)
{
  if (!isfinite (number))
    return append (out, "NaN", 3);
  if (number == 0)
    return append (out, "0", 1);
  if (number < 0)
    *out++ = '-';

  double size = fabsf (number);
  int decimals = TIDY_DIGITS - 1 - (int) floor (log10 (size));
  gint64 mantissa = llrint (shift_decimal (size, decimals));
  if ((float) shift_decimal ((double) mantissa, -decimals) != (float) size) {
    decimals += EXACT_DIGITS - TIDY_DIGITS;
    mantissa = llrint (shift_decimal (size, decimals));
  }
  return write_decimal (out, (guint64) mantissa, decimals);
}
