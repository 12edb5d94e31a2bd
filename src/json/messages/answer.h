/* The bodies of successful answers, and of `unreachable`. */
#ifndef JSON_ANSWER_H
#define JSON_ANSWER_H

#include "json/messages/request.h"

/* A plan, configurations, a check or a reach, as the request's task says. */
json_text answer_write(const plan_request *parsed, const tether_map *map,
                       const tether_result *result);
/* The problem for TETHER_UNREACHABLE, with its list of goals. */
json_text answer_write_unreachable(const plan_request *parsed, const problem *failure,
                                   const tether_result *result);

#endif
