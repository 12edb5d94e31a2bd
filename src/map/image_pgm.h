/* The decoder of PGM files. */
#ifndef MAP_IMAGE_PGM_H
#define MAP_IMAGE_PGM_H

#include "map/image.h"

/* The bytes begin with the format's signature. */
void pgm_decode(image *target, const uint8_t *bytes, size_t length);

#endif
