/* A ROS map's YAML file as a cJSON tree, so that one reader serves both YAML and JSON. */
#pragma once

#include "json/syntax/reader.h"

/* The first document of a map's YAML file, as a tree whose scalars are all strings or null. */
field yaml_tree_parse(reader *r, const char *bytes, size_t length);
