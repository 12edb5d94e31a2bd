/* The decoder of BMP files. */
#pragma once

#include "map/grids/image.h"

/* The bytes begin with the format's signature. */
void bmp_decode(image *target, const uint8_t *bytes, size_t length);
