/* The parts of a request that say where: goals, states, trails and obstacles. */
#pragma once

#include "json/messages/request.h"
#include "json/syntax/reader.h"

/* Both set the request's goals and their ids. */
void read_goal(const reader *r, const field *at, plan_request *parsed);
void read_goals(const reader *r, const field *at, plan_request *parsed);

/* Home when the field is absent. */
tether_pose read_pose(const reader *r, const field *at);
/* A list of points, or a nav_msgs/Path. */
tether_line read_trail(const reader *r, const field *at);

/* Sets the request's obstacles, if the field is there. */
void read_obstacles(const reader *r, const field *at, tether_request *request);
