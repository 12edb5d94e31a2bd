/* Windows and OS/2 bitmaps: palettes, run lengths and bit fields, in either order of rows. Nav2
 * saves them, and both map servers load them. The small decoders that Debian has lack run lengths
 * or take a cut file for a whole one. */
#pragma once

#include "map/grids/image.h"

/* The bytes begin with the format's signature. */
void bmp_decode(image *target, const uint8_t *bytes, size_t length);
