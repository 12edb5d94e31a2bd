/* The decoder of BMP files. */
#ifndef MAP_IMAGE_BMP_H
#define MAP_IMAGE_BMP_H

#include "map/image.h"

/* The bytes begin with the format's signature. */
void bmp_decode(image *target, const uint8_t *bytes, size_t length);

#endif
