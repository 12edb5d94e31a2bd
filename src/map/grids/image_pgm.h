/* The decoder of PGM files. */
#pragma once

#include "map/grids/image.h"

/* The bytes begin with the format's signature. */
void pgm_decode(image *target, const uint8_t *bytes, size_t length);
