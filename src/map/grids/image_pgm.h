/* Netpbm's PGM, plain (P2) and binary (P5), and its colour twin PPM, which editors also export. */
#pragma once

#include "map/grids/image.h"

/* The bytes begin with the format's signature. */
void pgm_decode(image *target, const uint8_t *bytes, size_t length);
