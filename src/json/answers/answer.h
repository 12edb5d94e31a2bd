/* What a planning route answers: its result, or why the planner refused. */
#pragma once

#include "json/requests/plan_request.h"

/* A plan, configurations, a check or a reach, as the request's task says. */
json_text answer_write(const plan_request *parsed, const tether_map *map,
                       const tether_result *result);
/* A plan or a reach as a FeatureCollection. The request must have its site. */
json_text answer_write_geojson(const plan_request *parsed, const tether_result *result);

/* The problem for an error of tether_solve(), in the names of the request's fields. */
void problem_from_solve(problem *failure, const plan_request *parsed, const tether_error *error);
/* A problem of status 422, with the warnings and what `result` explains. That may be NULL. */
json_text answer_write_refusal(const plan_request *parsed, const tether_map *map,
                               const problem *failure, const tether_result *result);
