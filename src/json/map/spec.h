/* A map as its user gave it, in one canonical encoding. The store keeps these bytes, and their
 * SHA-256 is the map's id. Every function that returns NULL has set *failure. */
#pragma once

#include "json/syntax/limits.h"
#include "json/syntax/problem.h"

enum { MAP_ID_LENGTH = 64 }; /* lower-case hexadecimal digits */

/* Immutable, and one allocation: release it with free(). */
typedef struct map_spec {
    char id[MAP_ID_LENGTH + 1];
    size_t length;
    uint8_t bytes[];
} map_spec;

/* The body of POST /maps. */
map_spec *map_spec_from_json(const char *body, size_t length, const input_limits *limits,
                             problem *failure);
/* The two files of a ROS map. `yaml` may be NULL, for the defaults. */
map_spec *map_spec_from_files(const char *yaml, size_t yaml_length, const void *image,
                              size_t image_length, const input_limits *limits, problem *failure);
/* Bytes from the store. The caller compares the id with the one it asked for, which finds any
 * damage; bytes in no known version of the format fail here with storage_failure. */
map_spec *map_spec_decode(const void *bytes, size_t length, problem *failure);

bool map_id_is_valid(const char *text);
