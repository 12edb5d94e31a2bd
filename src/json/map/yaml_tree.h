/* A ROS map's YAML file, in the form that the JSON readers take. */
#pragma once

#include "json/syntax/reader.h"

/* The first document of a map's YAML file, as a tree whose scalars are all strings or null. */
field yaml_tree_parse(reader *r, const char *bytes, size_t length);
