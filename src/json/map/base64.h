/* Images and cells that come as text in JSON. */
#pragma once

#include "json/map/format.h"

/* Appends the bytes of base64 text, which may be wrapped, unpadded, URL-safe or a data URL.
 * False if it is none of these. */
bool encoder_put_base64(map_encoder *e, const char *text);
