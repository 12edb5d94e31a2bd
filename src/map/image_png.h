/* The decoder of PNG files. */
#ifndef MAP_IMAGE_PNG_H
#define MAP_IMAGE_PNG_H

#include "map/image.h"

/* The bytes begin with the format's signature. */
void png_decode(image *target, const uint8_t *bytes, size_t length);

#endif
