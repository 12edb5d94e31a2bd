/* The parts of a request that say where: goals, poses and trails. */
#ifndef JSON_PLACES_H
#define JSON_PLACES_H

#include "json/messages/request.h"
#include "json/syntax/reader.h"

/* Both set the request's goals and their ids. */
void read_goal(const reader *r, const field *at, plan_request *parsed);
void read_goals(const reader *r, const field *at, plan_request *parsed);

/* Home when the field is absent. */
tether_pose read_pose(const reader *r, const field *at);
tether_line read_trail(const reader *r, const field *at);

#endif
