/* A map as its user gave it, in one canonical encoding. The store keeps these bytes, and their
 * SHA-256 is the map's id. */
#pragma once

#include <stddef.h>
#include <stdint.h>

enum { MAP_ID_LENGTH = 64 }; /* lower-case hexadecimal digits */

/* Immutable, and one allocation: release it with free(). */
typedef struct map_spec {
    char id[MAP_ID_LENGTH + 1];
    size_t length;
    uint8_t bytes[];
} map_spec;
