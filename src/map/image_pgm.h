/* The decoder of PGM files. */
#pragma once

#include "map/image.h"

/* The bytes begin with the format's signature. */
void pgm_decode(image *target, const uint8_t *bytes, size_t length);
