/* The parts of a request that say where: goals, states, trails and obstacles. */
#pragma once

#include "json/requests/plan_request.h"
#include "json/syntax/reader.h"

/* Both set the request's goals, and their ids and yaws. */
void read_goal(const reader *r, const field *at, plan_request *parsed);
void read_goals(const reader *r, const field *at, plan_request *parsed);

/* Sets the request's start and its yaw. Home when the field is absent. */
void read_start(const reader *r, const field *at, tether_request *request);
/* Sets the request's target, and its id and yaw, from a `target` or a `finish`. */
void read_target(const reader *r, const field *at, plan_request *parsed);
/* Sets the request's path from a list of points, or a nav_msgs/Path. */
void read_path(const reader *r, const field *at, plan_request *parsed);

/* Obstacles or a region. Sets *count if the field is there. */
const tether_shape *read_shapes(const reader *r, const field *at, size_t *count);
