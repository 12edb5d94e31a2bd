/* The three sources of a map's canonical bytes: JSON, a ROS map's two files, and the store. Every
 * function that returns NULL has set *failure. */
#pragma once

#include "json/map/map_spec.h"
#include "json/syntax/limits.h"
#include "json/syntax/problem.h"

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
