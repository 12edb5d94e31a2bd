/* Reads the keys of a ROS map's YAML file, as leniently as the ROS map servers do. */
#pragma once

#include "json/map/format.h"

/* Each leaves the header as it is for keys that are absent. */

/* `resolution` and `origin` */
void settings_placement(const reader *r, const field *map, map_header *header);
/* `unknown` and `free_thresh` */
void settings_free_space(const reader *r, const field *map, map_header *header);
/* Extra keys are ignored in ROS files and messages, but not those that mean something to us. */
void settings_refuse_strays(const reader *r, const field *map);
/* Every key of the YAML file but `image`. */
void settings_for_image(const reader *r, const field *map, map_header *header);
