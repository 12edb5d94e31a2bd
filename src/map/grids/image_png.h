/* PNG of any colour type and depth, a row at a time. Gamma is ignored, as ROS does. */
#pragma once

#include "map/grids/image.h"

/* The bytes begin with the format's signature. */
void png_decode(image *target, const uint8_t *bytes, size_t length);
