/* Members of answers: poses, polygons, a coverage and warnings. */
#pragma once

#include "json/requests/plan_request.h"

enum { ANGLE_DECIMALS = 6 };

void write_goal_id(json_writer *w, const char *key, const goal_id *id);
/* All but its position and its goal. */
void write_pose_members(json_writer *w, const tether_result *result, const tether_waypoint *pose);

void write_coverage(json_writer *w, const tether_coverage *coverage);
void write_polygons(json_writer *w, const char *key, const tether_result *result);

/* The map's warnings, then any others of `result` in the request's terms. All but the map may be
 * NULL. */
void write_warnings(json_writer *w, const tether_map *map, const site *place,
                    const tether_result *result, const wording *terms);
